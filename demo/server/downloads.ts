import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { createGzip } from 'node:zlib';
import { requestedRange } from './byte-range.js';
import { createRouter, type Middleware, type Routes } from './router.js';
import { sampleBytes } from './sample-bytes.js';

interface Sample {
  name: string;
  size: number;
  /** `ranges` has a length and can be resumed. The others are text, sent without a length. */
  delivery: 'ranges' | 'stream' | 'gzip';
}

const SAMPLES: Record<string, Sample> = {
  large: { name: 'survey-scans.bin', size: 200e6, delivery: 'ranges' },
  medium: { name: 'Größenmessung März.bin', size: 60e6, delivery: 'ranges' },
  stream: { name: 'live-export.txt', size: 30e6, delivery: 'stream' },
  gzip: { name: 'server-log.txt', size: 40e6, delivery: 'gzip' },
};
// Timers fire late. The link may make up this much lost time, or it would run under its speed.
const CATCH_UP_MS = 50;

/** Serves generated files under `/downloads`, over a link of this speed that they share. */
export function createDownloads(bytesPerSecond = Infinity): Middleware {
  const open = new Set<ServerResponse>();
  let version = 1;
  let linkFreeAtMs = 0;

  async function* overLink(pieces: Iterable<Buffer> | AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const piece of pieces) {
      const nowMs = performance.now();
      linkFreeAtMs = Math.max(linkFreeAtMs, nowMs - CATCH_UP_MS) + (1000 * piece.length) / bytesPerSecond;
      if (linkFreeAtMs > nowMs) await sleep(linkFreeAtMs - nowMs);
      yield piece;
    }
  }

  async function send(id: string, { headers }: IncomingMessage, response: ServerResponse): Promise<void> {
    const { name, size, delivery } = SAMPLES[id]!;
    const etag = `"${id}-${version}"`;
    const ranges = delivery === 'ranges';
    const range = ranges ? requestedRange(headers, size, etag) : undefined;
    const { start, end } = range ?? { start: 0, end: size };
    const gzip = delivery === 'gzip' && /\bgzip\b/.test(headers['accept-encoding'] ?? '');
    response.writeHead(range ? 206 : 200, {
      'content-type': ranges ? 'application/octet-stream' : 'text/plain',
      'content-disposition': `attachment; filename*=UTF-8''${encodeURIComponent(name)}`,
      'cache-control': 'no-store',
      ...(ranges && { etag, 'accept-ranges': 'bytes', 'content-length': end - start }),
      ...(range && { 'content-range': `bytes ${start}-${end - 1}/${size}` }),
      ...(gzip && { 'content-encoding': 'gzip' }),
    });
    open.add(response);
    response.on('close', () => open.delete(response));
    const bytes = sampleBytes(etag, start, end, !ranges);
    await (gzip ? pipeline(bytes, createGzip({ level: 1 }), overLink, response) : pipeline(overLink(bytes), response));
  }

  function breakConnections(_request: IncomingMessage, response: ServerResponse): void {
    for (const download of open) download.destroy();
    response.writeHead(204).end();
  }

  const routes: Routes = {
    '/downloads/break': { POST: breakConnections },
    '/downloads/change': {
      POST(request, response) {
        version++;
        breakConnections(request, response);
      },
    },
  };
  for (const id of Object.keys(SAMPLES)) {
    routes[`/downloads/${id}`] = { GET: (request, response) => send(id, request, response) };
  }
  return createRouter(routes);
}
