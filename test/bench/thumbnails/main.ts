// Adds 200 photos of 12 megapixels, scrolls until each has shown its thumbnail, and prints the longest task.
import assert from 'node:assert/strict';
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { JSHandle, Page } from 'playwright-core';
import { launchChromium } from '../harness/launch.js';
import { servePage } from '../harness/serve.js';
import { writePhotos } from './photos.js';
import { traceTasks } from '../harness/tasks.js';

const TARGET_MS = 50;
const MARKUP = '<upload-progress endpoint="/upload" manual></upload-progress><input type="file" multiple>';

const { values } = parseArgs({ options: { photos: { type: 'string', default: '200' } } });
const count = Number(values.photos);
assert.ok(Number.isInteger(count) && count > 0, '--photos must be a whole number above 0.');

/** Making a File waits for the browser's own process, so that is done before the tasks are traced. */
function makeFiles(page: Page): Promise<JSHandle<File[]>> {
  return page.evaluateHandle((count) => {
    const photos = document.querySelector('input')!.files!;
    // Each is a file of its own, so that none gets the thumbnail of another.
    return Array.from(
      { length: count },
      (_, at) => new File([photos[at % photos.length]!], `${at}.jpg`, { type: 'image/jpeg' }),
    );
  }, count);
}

/** Returns how many different rows showed a picture. */
function addAndScroll(files: JSHandle<File[]>): Promise<number> {
  return files.evaluate(async (files) => {
    const element = document.querySelector('upload-progress')!;
    const count = element.addFiles(files).length;
    let shown = 0;
    for (let lastMs = performance.now(); shown < count && performance.now() - lastMs < 60_000;) {
      await new Promise(requestAnimationFrame);
      const row = element.shadowRoot!.querySelector(`[aria-posinset="${shown + 1}"]`);
      row?.scrollIntoView({ block: 'nearest' });
      if (!row?.querySelector('canvas')) continue;
      shown++;
      lastMs = performance.now();
    }
    return shown;
  });
}

const cleanups: (() => Promise<unknown>)[] = [];
try {
  const directory = await mkdtemp(join(tmpdir(), 'upload-progress-bench-'));
  cleanups.push(() => rm(directory, { recursive: true }));
  const server = await servePage(MARKUP, (_, response) => response.writeHead(404).end());
  cleanups.push(server.close);
  const browser = await launchChromium();
  cleanups.push(() => browser.close());
  process.once('SIGINT', () => void browser.close());

  const painter = await browser.newPage();
  const paths = await writePhotos(painter, directory);
  await painter.close();
  const page = await browser.newPage({ deviceScaleFactor: 2 });
  await page.goto(server.origin);
  await page.setInputFiles('body > input', paths);

  const files = await makeFiles(page);

  const megabytes = ((await stat(paths[0]!)).size / 1e6).toFixed(1);
  console.log(`${count} photos of 12 megapixels and ${megabytes} MB in Chromium ${browser.version()}`);
  let elapsedMs = 0;
  const tasks = await traceTasks(browser, page, async () => {
    const startMs = performance.now();
    assert.equal(await addAndScroll(files), count, 'A photo got no thumbnail.');
    elapsedMs = performance.now() - startMs;
  });

  const longest = (figure: 'wallMs' | 'cpuMs'): number => tasks.reduce((most, task) => Math.max(most, task[figure]), 0);
  const over = (figure: 'wallMs' | 'cpuMs'): number => tasks.filter((task) => task[figure] > TARGET_MS).length;
  console.log(`All shown after ${(elapsedMs / 1000).toFixed(1)} s, in ${tasks.length} main-thread tasks`);
  console.log(
    `Longest task: ${longest('wallMs').toFixed(1)} ms (${over('wallMs')} over the target of ${TARGET_MS} ms)`,
  );
  // On a busy machine the clock also counts the time that the thread waited for a processor.
  console.log(`Longest by processor time: ${longest('cpuMs').toFixed(1)} ms (${over('cpuMs')} over)`);
  if (over('wallMs')) process.exitCode = 1;
} finally {
  for (const cleanup of cleanups.reverse()) await cleanup();
}
