// Measures the speed limit at the server, and what hashing and compressing cost the page.
import { randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { digest } from '../../support/server/digest.js';
import { launchChromium } from '../harness/launch.js';
import { measureMainThread } from './main-thread.js';
import { measureSpeedLimit } from './speed-limit.js';
import { openStage } from './stage.js';

/** Hex digits, which give a compressor real work. */
async function writeTextFile(path: string, megabytes: number) {
  await writeFile(path, Array(megabytes).fill(Buffer.from(randomBytes(500_000).toString('hex'))));
  return { path, ...(await digest(createReadStream(path))) };
}

async function printTable(title: string, heads: string[], rows: AsyncIterable<{ cells: string[]; met: boolean }>) {
  const printRow = (cells: string[]) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n${title}\n`);
  printRow([...heads, 'Target']);
  printRow([...heads, ''].map(() => '---'));
  for await (const { cells, met } of rows) {
    printRow([...cells, met ? 'met' : 'missed']);
    if (!met) process.exitCode = 1;
  }
}

const PARTS = ['limit', 'page'];
const parts = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
if (!parts.every((part) => PARTS.includes(part))) throw new Error(`The parts are ${PARTS.join(', ')}.`);

const cleanups: (() => Promise<unknown>)[] = [];
try {
  const directory = await mkdtemp(join(tmpdir(), 'upload-progress-bench-'));
  cleanups.push(() => rm(directory, { recursive: true }));
  const browser = await launchChromium();
  const stage = await openStage(browser);
  cleanups.push(stage.close, () => browser.close());
  // Closing the browser ends the measurement with an error, and so the files are still deleted.
  process.once('SIGINT', () => void browser.close());
  const large = await writeTextFile(join(directory, 'large.txt'), 300);

  console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0]?.model}`);
  if (parts.includes('limit'))
    await printTable(
      'The speed limit, at the server. Target: a mean within 5%, and no second above 1.5×.',
      ['Protocol', 'Limit', 'Mean', 'Worst second'],
      measureSpeedLimit(stage, large.path),
    );
  if (parts.includes('page'))
    await printTable(
      `The page, during ${large.size / 1e6} MB. Target: no task over 50 ms.`,
      ['Work', 'Longest task', 'In processor time', 'Peak heap', 'Peak buffers'],
      measureMainThread(stage, large),
    );
} finally {
  for (const cleanup of cleanups.reverse()) await cleanup();
}
