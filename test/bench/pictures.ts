// Scales photos of 12 megapixels to 2048 pixels and uploads them, beside Uppy and FilePond. Then scrolls a gallery.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { bundle } from './cost/bundles.js';
import { openTrial } from './cost/trial.js';
import { launchChromium } from './harness/launch.js';
import { installRivals } from './harness/rivals.js';
import { writePhotos } from './thumbnails/photos.js';

const CUT_OFF_MS = 90_000;
const { values } = parseArgs({
  options: { client: { type: 'string', default: 'ours,uppy,filepond' }, screenshots: { type: 'string' } },
});

/** What all of the browser's processes have in memory, on Linux. Decoded pictures are not on any heap. */
async function residentBytes(devtools): Promise<number> {
  const { processInfo } = await devtools.send('SystemInfo.getProcessInfo');
  const pagesOf = ({ id }) => Number(readFileSync(`/proc/${id}/statm`, 'utf8').split(' ')[1]);
  return 4096 * processInfo.reduce((pages, process) => pages + pagesOf(process), 0);
}

/** Opens a client in a browser of its own, with so many photos ready. */
async function withPhotos(client: string, count: number, work) {
  const browser = await launchChromium();
  try {
    const trial = await openTrial(browser, [await bundle('page/probe'), await bundle(`clients/${client}-pictures`)]);
    await trial.page.evaluate(() => (document.querySelector('#picker').multiple = true));
    await trial.page.setInputFiles('#picker', paths);
    await trial.page.evaluate((count) => window.probe.copyPickedFiles(count), count);
    // A browser that has just started keeps both cores busy for a while.
    await sleep(4000);
    await work(trial, await browser.newBrowserCDPSession());
    await trial.close();
  } finally {
    await browser.close();
  }
}

const scale = (client: string, count: number) =>
  withPhotos(client, count, async ({ page, received }, devtools) => {
    const before = await residentBytes(devtools);
    let most = before;
    const timer = setInterval(async () => (most = Math.max(most, await residentBytes(devtools).catch(() => 0))), 250);
    const tookMs = await Promise.race([
      page.evaluate(() => window.probe.upload()),
      sleep(CUT_OFF_MS, 0, { ref: false }),
    ]);
    clearInterval(timer);
    if (tookMs) assert.equal(received.files, count, 'The server did not get each photo once.');
    const { longestTaskMs } = tookMs ? await page.evaluate(() => window.probe.read()) : {};
    if (values.screenshots && tookMs) await page.screenshot({ path: join(values.screenshots, `${client}.png`) });
    const time = tookMs ? `${(tookMs / 1000).toFixed(1)} s` : `${received.files} in ${CUT_OFF_MS / 1000} s`;
    const task = tookMs ? `${longestTaskMs || 'under 50'} ms` : '–';
    console.log(
      `| ${client} | ${count} | ${time} | ${task} | ${Math.round((most - before) / 1e6)} MB | ${Math.round(received.bytes / 1e6)} MB |`,
    );
  });

/** Runs in the page. Gives the time between frames, shortest first. */
async function scrollThrough(): Promise<number[]> {
  await Object.assign(document.querySelector('upload-progress'), { variant: 'gallery' }).updateComplete;
  await window.probe.add();
  const list = document.querySelector('upload-progress').shadowRoot.querySelector('[part=list]');
  const gaps = [];
  for (let lastMs = await new Promise(requestAnimationFrame); gaps.length < 600;) {
    list.scrollTop += 40;
    const nowMs = await new Promise(requestAnimationFrame);
    gaps.push(nowMs - lastMs);
    lastMs = nowMs;
  }
  return gaps.sort((a, b) => a - b);
}

installRivals();
const directory = await mkdtemp(join(tmpdir(), 'upload-progress-bench-'));
const painter = await launchChromium();
const paths = await writePhotos(await painter.newPage(), directory);
await painter.close();
try {
  console.log('| Client | Photos | Time | Longest task | Most memory added | Sent |');
  for (const client of values.client.split(',')) await scale(client, 50);
  await scale('ours', 150);
  await withPhotos('ours', 2000, async ({ page }) => {
    const gaps = await page.evaluate(scrollThrough);
    const [median, slow, longest] = [300, 570, 599].map((rank) => Math.round(gaps[rank]));
    console.log(
      `Scrolling a gallery of 2,000: frames are ${median} ms apart, 95% within ${slow} ms, and at most ${longest} ms.`,
    );
  });
} finally {
  await rm(directory, { recursive: true });
}
