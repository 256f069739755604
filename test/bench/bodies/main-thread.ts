import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { DESTINATIONS, type Stage } from './stage.js';

const TARGET_MS = 50;
const SAMPLE_INTERVAL_MS = 100;

const RUNS = {
  'sha-256, raw': { ...DESTINATIONS.raw, checksum: 'sha-256' },
  'sha-256, chunked': { ...DESTINATIONS.chunked, checksum: 'sha-256' },
  'gzip, raw': { ...DESTINATIONS.raw, compress: 'gzip' },
  'sha-256, generated, tus': { ...DESTINATIONS.tus, checksum: 'sha-256' },
};

/** The longest task of any page's main thread: by the clock, and in processor time, which a busy machine inflates less. */
function longestTask(trace: Buffer): { wallMs: number; processorMs: number } {
  const { traceEvents: events } = JSON.parse(trace.toString());
  const threads = events.filter(({ args }) => args?.name === 'CrRendererMain').map(({ pid, tid }) => `${pid} ${tid}`);
  const tasks = events.filter(({ name, pid, tid }) => name === 'RunTask' && threads.includes(`${pid} ${tid}`));
  assert.ok(tasks.length, 'The trace has no tasks.');
  const longestMs = (figure: string) => tasks.reduce((most, task) => Math.max(most, task[figure] ?? 0), 0) / 1000;
  return { wallMs: longestMs('dur'), processorMs: longestMs('tdur') };
}

/** Text, because the TypeScript loader would add a helper of its own to a function inside a function. */
const addGenerated = (bytes: number) => `void document.querySelector('upload-progress').add({
  name: 'generated.bin',
  async *body() {
    const piece = crypto.getRandomValues(new Uint8Array(50_000));
    for (let made = 0; made < ${bytes}; made += piece.length) yield piece;
  },
})`;

/** How long the page is kept waiting, and how much memory it takes, while a large file is hashed or compressed. */
export async function* measureMainThread(stage: Stage, file: { path: string; size: number; sha256: string }) {
  const devtools = await stage.page.context().newCDPSession(stage.page);
  const browser = stage.page.context().browser()!;
  for (const [name, options] of Object.entries(RUNS)) {
    const generated = name.includes('generated');
    await stage.reset(options);
    await devtools.send('HeapProfiler.collectGarbage');
    await browser.startTracing(stage.page, { categories: ['-*', 'disabled-by-default-devtools.timeline'] });
    await (generated ? stage.page.evaluate(addGenerated(file.size)) : stage.pick(file.path));
    const finished = stage.finished();
    const peak = { heap: 0, buffers: 0 };
    do {
      // No collection is forced from here on, so garbage counts too.
      const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
      peak.heap = Math.max(peak.heap, usedSize);
      peak.buffers = Math.max(peak.buffers, backingStorageSize);
    } while (await Promise.race([finished.then(() => false), sleep(SAMPLE_INTERVAL_MS, true)]));
    if ('checksum' in options && !generated) assert.equal(await finished, file.sha256);

    const { wallMs, processorMs } = longestTask(await browser.stopTracing());
    const memory = [peak.heap, peak.buffers].map((bytes) => `${(bytes / 1e6).toFixed(1)} MB`);
    yield {
      cells: [name, `${wallMs.toFixed(0)} ms`, `${processorMs.toFixed(0)} ms`, ...memory],
      met: wallMs <= TARGET_MS,
    };
  }
}
