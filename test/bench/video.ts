// Strips a video of 2 GB, and prints the delay to its first byte and the memory. Then the longest task of a gallery of 50 videos.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFile, mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { Page } from 'playwright-core';
import { box, FILE_TYPE, PLACE, trackBox, u32, u64, videoTrack, zeros } from '../support/media/boxes.js';
import { launchChromium } from './harness/launch.js';
import { servePage } from './harness/serve.js';
import { traceTasks } from './harness/tasks.js';

const { values } = parseArgs({ options: { size: { type: 'string', default: '1920x1080' } } });
/** Twenty minutes at 30 frames a second, each in a chunk of its own, as is each frame of sound. */
const [FRAMES, FRAME_BYTES, SOUND_BYTES] = [36_000, 55_000, 600];
/** By then the cleaning is over, and the browser sends the rest as it does any file. */
const AWAITED_BYTES = 20e6;
const VIDEOS = 50;
const MARKUP = `<upload-progress endpoint="/upload" multiple><input type="file" multiple></upload-progress>`;

/** A sparse file, whose index follows its data as a phone's does. */
async function writeLongVideo(path: string): Promise<void> {
  const dataBytes = FRAMES * (FRAME_BYTES + SOUND_BYTES);
  const head = Buffer.concat([FILE_TYPE, u32(1), Buffer.from('mdat'), u64(16 + dataBytes)]);
  const offsets = (shift) =>
    Array.from({ length: FRAMES }, (_, index) => head.length + shift + index * (FRAME_BYTES + SOUND_BYTES));
  const index = box(
    'moov',
    box('mvhd', zeros(100)),
    trackBox(1, videoTrack(), Array(FRAMES).fill(FRAME_BYTES), offsets(0)),
    trackBox(
      2,
      { handler: 'soun', entry: box('mp4a', zeros(28)) },
      Array(FRAMES).fill(SOUND_BYTES),
      offsets(FRAME_BYTES),
    ),
    box('udta', box('\xa9xyz', PLACE)),
  );
  const file = await open(path, 'wx');
  await file.write(head, 0, head.length, 0);
  await file.write(index, 0, index.length, head.length + dataBytes);
  await file.close();
}

let received: { firstByteMs?: number; bytes: number };
const server = await servePage(MARKUP, (request, response) => {
  if (request.url !== '/upload') return void response.writeHead(404).end();
  // The rest of an earlier upload must not count for the next.
  const counts = received;
  request.on('data', (chunk) => {
    counts.firstByteMs ??= Date.now();
    counts.bytes += chunk.length;
  });
  request.on('end', () => response.writeHead(200, { 'content-type': 'application/json' }).end('{}'));
});
const directory = await mkdtemp(join(tmpdir(), 'upload-progress-bench-'));
const browser = await launchChromium();
process.once('SIGINT', () => void browser.close());

async function openWith(properties: object): Promise<Page> {
  received = { bytes: 0 };
  const page = await browser.newPage({ viewport: { width: 1600, height: 1200 } });
  await page.goto(server.origin);
  await page.evaluate((properties) => {
    const element = Object.assign(document.querySelector('upload-progress'), properties);
    element.style.setProperty('--upload-progress-list-height', '100em');
    element.addEventListener('upload-add', () => void (window.addedMs ??= Date.now()));
    return element.updateComplete;
  }, properties);
  return page;
}

async function upload(path: string, stripMetadata: boolean): Promise<void> {
  const page = await openWith({ stripMetadata });
  const devtools = await page.context().newCDPSession(page);
  await page.setInputFiles('upload-progress > input', path);
  let peakBytes = 0;
  for (; received.bytes < AWAITED_BYTES; await sleep(20)) {
    // No collection is forced, so garbage counts too.
    const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
    peakBytes = Math.max(peakBytes, usedSize + backingStorageSize);
    const state = await page.evaluate(() => document.querySelector('upload-progress').uploads[0]?.state);
    assert.notEqual(state, 'failed');
  }
  const { size, end } = await page.evaluate(async () => {
    const { file } = document.querySelector('upload-progress').uploads[0];
    return { size: file.size, end: await file.slice(-1000).text() };
  });
  assert.equal(end.includes(PLACE), !stripMetadata, 'Only the cleaned video is without its place.');
  const delayMs = received.firstByteMs - (await page.evaluate(() => window.addedMs));
  console.log(
    `| ${stripMetadata ? 'strip-metadata' : 'As it is'} | ${(size / 1e9).toFixed(2)} GB | ${delayMs} ms | ${(peakBytes / 1e6).toFixed(1)} MB |`,
  );
  await page.close();
}

async function showGallery(): Promise<void> {
  const paths = Array.from({ length: VIDEOS }, (_, index) => join(directory, `${index}.mp4`));
  const recipe = `-v error -f lavfi -i testsrc2=${values.size}:r=30 -t 1 -pix_fmt yuv420p -preset ultrafast`;
  execFileSync('ffmpeg', [...recipe.split(' '), paths[0]]);
  for (const path of paths.slice(1)) await copyFile(paths[0], path);
  const page = await openWith({ variant: 'gallery', preview: true, stripMetadata: true });
  const tasks = await traceTasks(browser, page, async () => {
    await page.setInputFiles('upload-progress > input', paths);
    const hasAll = (count) =>
      document.querySelector('upload-progress').shadowRoot.querySelectorAll('[part=duration]').length === count;
    await page.waitForFunction(hasAll, VIDEOS, { polling: 250, timeout: 180_000 });
  });
  const longest = (key) => Math.round(tasks.reduce((most, task) => Math.max(most, task[key]), 0));
  console.log(
    `A gallery of ${VIDEOS} videos of ${values.size}: the longest task took ${longest('wallMs')} ms, and the longest on the processor ${longest('cpuMs')} ms (target: under 50 ms).`,
  );
}

try {
  const path = join(directory, 'long.mov');
  await writeLongVideo(path);
  console.log(`Chromium ${browser.version()}. Targets: under a second more to the first byte, and under 50 MB.`);
  console.log('| Video | Size | To the first byte | Peak heap and buffers |');
  await upload(path, false);
  await upload(path, true);
  await showGallery();
} finally {
  await browser.close();
  await server.close();
  await rm(directory, { recursive: true });
}
