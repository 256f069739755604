// Reloads a page that has many resume records, and prints how long listing them takes and its longest task.
import { launchChromium } from './harness/launch.js';
import { servePage } from './harness/serve.js';

const server = await servePage(
  '<upload-progress endpoint="/upload" manual no-unload-warning></upload-progress>',
  (_, response) => response.writeHead(404).end(),
);
const browser = await launchChromium();

/** Runs in the page. */
async function leaveRecords(count: number): Promise<void> {
  const element = Object.assign(document.querySelector('upload-progress'), { persist: true });
  element.addFiles(Array.from({ length: count }, (_, index) => new File([], `${index}.txt`)));
  for (let stored = 0; stored < count;) {
    await new Promise((resolve) => setTimeout(resolve, 1000));
    const { result } = await new Promise(
      (resolve) => (indexedDB.open('upload-progress').onsuccess = ({ target }) => resolve(target)),
    );
    stored = await new Promise(
      (resolve) =>
        (result.transaction('uploads').objectStore('uploads').count().onsuccess = ({ target }) =>
          resolve(target.result)),
    );
  }
}

/** Runs in the page. */
async function restore(count: number) {
  const element = document.querySelector('upload-progress');
  const tasks = [0];
  new PerformanceObserver((list) => tasks.push(...list.getEntries().map(({ duration }) => duration))).observe({
    type: 'longtask',
  });
  await new Promise((resolve) => setTimeout(resolve, 500));
  const startMs = performance.now();
  element.persist = true;
  while (element.transferQueue.counts.paused < count) await new Promise((resolve) => setTimeout(resolve, 20));
  const tookMs = performance.now() - startMs;
  await new Promise((resolve) => setTimeout(resolve, 1500));
  return { tookMs, longestMs: Math.max(...tasks) };
}

for (const count of [5000, 20_000]) {
  const page = await browser.newPage();
  await page.goto(server.origin);
  await page.evaluate(leaveRecords, count);
  await page.reload();
  const { tookMs, longestMs } = await page.evaluate(restore, count);
  console.log(`${count} records: ${Math.round(tookMs)} ms, longest task ${longestMs || 'under 50'} ms`);
  await page.close();
}
await browser.close();
await server.close();
