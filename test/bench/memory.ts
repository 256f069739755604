// Uploads 5 GB in one request, or with `-- tus` 30 GB in chunks, and prints the peak of the page's JavaScript heap.
import assert from 'node:assert/strict';
import { createReadStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { digest } from '../support/server/digest.js';
import { temporaryReceiver } from '../support/server/temporary-receiver.js';
import { hashingTusServer } from './harness/hashing-tus.js';
import { launchChromium } from './harness/launch.js';
import { servePage } from './harness/serve.js';
import { writeSparseFile } from './harness/sparse-file.js';

const PROTOCOL = process.argv[2] ?? 'form';
assert.match(PROTOCOL, /^(form|tus)$/, 'The protocol is form or tus.');
const [FILE_BYTES, TARGET_HEAP_BYTES] = PROTOCOL === 'tus' ? [30e9, 50e6] : [5e9, 30e6];
const SAMPLE_INTERVAL_MS = 100;
const MARKUP = `<upload-progress endpoint="/upload" protocol="${PROTOCOL}" retries="0"><input type="file"></upload-progress>`;

const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;

async function uploadAndSample(page: Page, path: string) {
  const devtools = await page.context().newCDPSession(page);
  const peak = { heapBytes: 0, bufferBytes: 0 };
  await page.setInputFiles('upload-progress > input', path);

  for (;;) {
    // No collection is forced, so garbage counts too.
    const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
    peak.heapBytes = Math.max(peak.heapBytes, usedSize);
    peak.bufferBytes = Math.max(peak.bufferBytes, backingStorageSize);

    const { state, message, id } = await page.evaluate(() => {
      const { state, error, response } = document.querySelector('upload-progress')!.uploads[0]!;
      return { state, message: error?.message, id: response?.reference ?? (response?.body as { id: string })?.id };
    });
    if (state === 'done') return { ...peak, id };
    if (state === 'failed') throw new Error(`The upload failed: ${message}`);
    await sleep(SAMPLE_INTERVAL_MS);
  }
}

const cleanups: (() => Promise<unknown>)[] = [];
try {
  const directory = await mkdtemp(join(tmpdir(), 'upload-progress-bench-'));
  cleanups.push(() => rm(directory, { recursive: true }));
  const receiver = PROTOCOL === 'tus' ? hashingTusServer() : await temporaryReceiver(FILE_BYTES * 2);
  if ('remove' in receiver) cleanups.push(receiver.remove);
  const server = await servePage(MARKUP, receiver.handle);
  cleanups.push(server.close);
  const browser = await launchChromium();
  cleanups.push(() => browser.close());
  // Closing the browser ends the measurement with an error, and so the gigabytes are still deleted.
  process.once('SIGINT', () => void browser.close());

  const path = join(directory, 'large.bin');
  await writeSparseFile(path, FILE_BYTES);
  const page = await browser.newPage();
  await page.goto(server.origin);

  console.log(`Uploading ${FILE_BYTES / 1e9} GB in Chromium ${browser.version()}`);
  const startedAtMs = performance.now();
  const { id, heapBytes, bufferBytes } = await uploadAndSample(page, path);
  console.log(`Done in ${((performance.now() - startedAtMs) / 1000).toFixed(0)} s`);

  const [sent, stored] = await Promise.all([digest(createReadStream(path)), receiver.stored(id)]);
  assert.deepEqual(stored, sent);
  console.log(`Stored ${stored.size} bytes, and the SHA-256 matches`);

  console.log(`Peak JavaScript heap: ${megabytes(heapBytes)} (target: under ${megabytes(TARGET_HEAP_BYTES)})`);
  // A file read into an ArrayBuffer would not show in the heap's own figure.
  console.log(`Peak array buffers and strings outside the heap: ${megabytes(bufferBytes)}`);
  assert.ok(heapBytes + bufferBytes < TARGET_HEAP_BYTES, 'The page used more memory than the target.');
} finally {
  for (const cleanup of cleanups.reverse()) await cleanup();
}
