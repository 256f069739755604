// Downloads to a stream through the element and with bare fetch, in turns, and then under a speed limit.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { Browser } from 'playwright-core';
import { requestedRange } from '../../demo/server/byte-range.js';
import { parseSize, parseSpeed } from '../../src/transfer/options/parse-size.js';
import { launchChromium } from './harness/launch.js';
import { servePage } from './harness/serve.js';

const { values } = parseArgs({
  options: {
    size: { type: 'string', default: '5 GB' },
    rounds: { type: 'string', default: '3' },
    'max-speed': { type: 'string', default: '2 MB/s' },
    seconds: { type: 'string', default: '10' },
  },
});
const size = parseSize(values.size);
const limit = parseSpeed(values['max-speed']);
const BLOCK = randomBytes(2 ** 20);
const SAMPLE_INTERVAL_MS = 250;

type Client = 'fetch' | 'element';
type Moment = [timeMs: number, bytes: number];
/** When the socket took each piece of the current trial. */
let sent: Moment[] = [];

async function sendFile({ url, headers }: IncomingMessage, response: ServerResponse) {
  const size = Number(url!.slice(1));
  if (!size) return void response.writeHead(404).end();
  const range = requestedRange(headers, size, '"1"');
  const { start, end } = range ?? { start: 0, end: size };
  response.writeHead(range ? 206 : 200, {
    etag: '"1"',
    'content-type': 'application/octet-stream',
    'content-length': end - start,
    ...(range && { 'content-range': `bytes ${start}-${end - 1}/${size}` }),
  });
  for (let offset = start; offset < end; offset += BLOCK.length) {
    const piece = BLOCK.subarray(0, end - offset);
    if (await new Promise((resolve) => response.write(piece, resolve))) return;
    if (range) sent.push([performance.now(), piece.length]);
  }
  response.end();
}

/** Runs in the page. Both clients write to the same kind of stream, which only counts. */
async function transfer({ client, size, maxSpeed }: { client: Client; size: number; maxSpeed: number }) {
  const writes: Moment[] = [];
  let bytes = 0;
  const to = new WritableStream<Uint8Array>({
    write({ length }) {
      bytes += length;
      if (maxSpeed) writes.push([performance.now(), length]);
    },
  });
  const element = document.querySelector('download-progress')!;
  element.maxSpeed = maxSpeed;
  const startMs = performance.now();
  if (client === 'element') await element.add(`/${size}`, { to }).finished;
  else await (await fetch(`/${size}`, { cache: 'no-store' })).body!.pipeTo(to);
  return { seconds: (performance.now() - startMs) / 1000, bytes, writes };
}

async function trial(browser: Browser, origin: string, client: Client, size: number, maxSpeed = 0) {
  const page = await browser.newPage();
  await page.goto(origin);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  sent = [];
  const running = page.evaluate(transfer, { client, size, maxSpeed });
  const peak = { heap: 0, buffers: 0 };
  do {
    // No collection is forced, so garbage counts too.
    const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
    peak.heap = Math.max(peak.heap, usedSize);
    peak.buffers = Math.max(peak.buffers, backingStorageSize);
  } while (!(await Promise.race([running, sleep(SAMPLE_INTERVAL_MS)])));
  const { metrics } = await devtools.send('Performance.getMetrics');
  const result = await running;
  assert.equal(result.bytes, size);
  await page.close();
  return { ...result, ...peak, cpuSeconds: metrics.find(({ name }) => name === 'TaskDuration')!.value };
}

/** The most bytes in any one second, wherever it begins. */
function worstSecond(moments: Moment[]): number {
  const within = (fromMs: number) => moments.filter(([timeMs]) => timeMs >= fromMs && timeMs < fromMs + 1000);
  return Math.max(...moments.map(([fromMs]) => within(fromMs).reduce((sum, [, bytes]) => sum + bytes, 0)));
}

const median = (figures: number[]) => figures.sort((a, b) => a - b)[figures.length >> 1]!;
const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;
const times = (ratio: number) => `${ratio.toFixed(3)}×`;

function judge(figure: string, target: string, met: boolean) {
  console.log(`${figure} (target: ${target}${met ? '' : '; MISSED'})`);
  if (!met) process.exitCode = 1;
}

const server = await servePage('<download-progress retries="0"></download-progress>', sendFile, 'download');
const browser = await launchChromium();
try {
  console.log(`Downloading ${megabytes(size)} in Chromium ${browser.version()}`);
  const results: Record<Client, Awaited<ReturnType<typeof trial>>[]> = { fetch: [], element: [] };
  for (let round = 0; round < Number(values.rounds); round++) {
    for (const client of round % 2 ? (['element', 'fetch'] as const) : (['fetch', 'element'] as const)) {
      const result = await trial(browser, server.origin, client, size);
      results[client].push(result);
      const { seconds, cpuSeconds, heap, buffers } = result;
      const memory = `heap ${megabytes(heap)}, array buffers ${megabytes(buffers)}`;
      console.log(`  ${client.padEnd(7)} ${seconds.toFixed(2)} s, main thread ${cpuSeconds.toFixed(2)} s, ${memory}`);
    }
  }
  const typicalSeconds = (client: Client) => median(results[client].map(({ seconds }) => seconds));
  const ratio = typicalSeconds('element') / typicalSeconds('fetch');
  const heap = Math.max(...results.element.map(({ heap }) => heap));
  judge(`Median time against fetch: ${times(ratio)}`, 'within 1.1×', ratio <= 1.1);
  judge(`Peak JavaScript heap: ${megabytes(heap)}`, 'under 50 MB', heap < 50e6);

  const limitedSize = Math.round(limit * Number(values.seconds));
  const { seconds, writes } = await trial(browser, server.origin, 'element', limitedSize, limit);
  const mean = limitedSize / seconds / limit;
  judge(`Mean under ${values['max-speed']}: ${times(mean)}`, 'within 5%', Math.abs(mean - 1) <= 0.05);
  // The server's figure leaves out the first reply, which is given up for ranges and on loopback fills buffers at once.
  for (const [where, moments] of Object.entries({ 'at the stream': writes, 'of ranges at the server': sent })) {
    const worst = worstSecond(moments) / limit;
    judge(`Worst second ${where}: ${times(worst)}`, 'at most 1.5×', worst > 0 && worst <= 1.5);
  }
} finally {
  await browser.close();
  await server.close();
}
