import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { openRelay } from '../../support/server/relay.js';
import { bundle } from '../cost/bundles.js';
import { launchChromium } from '../harness/launch.js';
import { installRivals } from '../harness/rivals.js';
import { serveWork } from './server.js';
import { linkMs, ROUND_TRIP_MS, WORKS, type Work } from './works.js';

const CUT_OFF_MS = 60_000;

const { values } = parseArgs({ options: { work: { type: 'string' }, client: { type: 'string' } } });
const works = values.work?.split(',') ?? Object.keys(WORKS);
const clients = values.client?.split(',') ?? ['ours', 'uppy', 'dropzone', 'filepond'];
for (const name of works) assert.ok(name in WORKS, `--work takes ${Object.keys(WORKS).join(', ')}; not "${name}".`);

installRivals();
const bundles = Object.fromEntries(
  await Promise.all(clients.map(async (name) => [name, await bundle(`clients/${name}`)])),
);
const browser = await launchChromium();

/** Runs in the page. A hover comes first, as it does when a person picks files. */
async function timeUpload({ sizes, attributes = {} }: Work): Promise<number> {
  const element = document.querySelector('upload-progress');
  for (const entry of Object.entries(attributes)) element?.setAttribute(...entry);
  element?.dispatchEvent(new Event('pointerenter'));
  const content = new Blob([new Uint8Array(Math.max(...sizes))]);
  const files = sizes.map((size, index) => new File([content.slice(0, size)], `${index}.bin`));
  await files.at(-1).slice(0, 1).arrayBuffer();
  await new Promise((resolve) => setTimeout(resolve, 1000));
  const startMs = performance.now();
  await window.upload(files);
  return performance.now() - startMs;
}

async function measure(work: Work, client: string) {
  const server = await serveWork([bundles[client]], work);
  const relay = await openRelay(server.port, { bytesPerSecond: 125_000 * work.mbit, roundTripMs: work.roundTripMs ?? ROUND_TRIP_MS });
  const page = await browser.newPage({ ignoreHTTPSErrors: true });
  await page.goto(`https://127.0.0.1:${relay.port}/`);
  const tookMs = await Promise.race([page.evaluate(timeUpload, work), sleep(CUT_OFF_MS, 0, { ref: false })]);
  await page.close();
  relay.close();
  server.close();
  if (tookMs) assert.ok(server.seen.bytes >= work.sizes.reduce((sum, size) => sum + size), 'The server lacks bytes.');
  return {
    ...server.seen,
    ratio: tookMs ? (tookMs / linkMs(work)).toFixed(2) : `over ${(CUT_OFF_MS / linkMs(work)).toFixed(1)}`,
  };
}

console.log(`| Work | Link, server time | Target | ${clients.join(' | ')} | Ours at once | Refused |`);
for (const name of works) {
  const work = WORKS[name];
  const results = {};
  for (const client of clients) if (client === 'ours' || work.rivals) results[client] = await measure(work, client);
  const { mostAtOnce, refusals, requests } = results.ours ?? {};
  const cells = [
    work.title,
    `${work.mbit} Mbit/s, ${work.serverMs} ms`,
    work.target,
    ...clients.map((client) => results[client]?.ratio),
  ];
  console.log(`| ${[...cells, mostAtOnce, refusals ? `${refusals} of ${requests}` : ''].join(' | ')} |`);
}
await browser.close();
