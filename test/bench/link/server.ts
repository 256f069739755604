import { once } from 'node:events';
import { createServer } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Bundle } from '../../../scripts/size/first-load.js';
import { createHttp2Server, selfSigned } from '../../support/server/http2.js';
import { siteOf } from '../cost/server.js';
import type { Work } from './works.js';

/** Serves the page, and counts and discards uploads of any protocol, each after the work's server time. */
export async function serveWork(bundles: Bundle[], { serverMs, takes = Infinity, http1 }: Work) {
  const site = siteOf(bundles);
  const seen = { bytes: 0, requests: 0, refusals: 0, mostAtOnce: 0 };
  let atOnce = 0;

  async function handle(request, response) {
    const { url, method, headers } = request;
    if (!url.startsWith('/upload')) return site(request, response);
    if (method === 'OPTIONS') return response.writeHead(204, { 'tus-extension': 'creation,concatenation' }).end();
    seen.requests++;
    const refused = atOnce >= takes;
    if (refused) seen.refusals++;
    else seen.mostAtOnce = Math.max(seen.mostAtOnce, ++atOnce);
    let bytes = 0;
    for await (const chunk of request) bytes += chunk.length;
    if (refused) return response.writeHead(429).end();
    seen.bytes += bytes;
    if (bytes) await sleep(serverMs);
    atOnce--;
    const tus = {
      location: `/upload/${seen.requests}`,
      'upload-offset': Number(headers['upload-offset'] ?? 0) + bytes,
    };
    response.writeHead(200, { 'content-type': 'application/json', ...tus }).end(`{"id":${seen.requests}}`);
  }

  const server = http1 ? createServer({ key: selfSigned(), cert: selfSigned() }, handle) : createHttp2Server(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: server.address().port, seen, close: () => server.close() };
}
