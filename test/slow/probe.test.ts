import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished } from 'vitest';
import { launchChromium } from '../bench/harness/launch.js';
import { createHttp2Server, selfSigned } from '../support/server/http2.js';
import { listen } from '../support/server/listen.js';
import { missingForNginx, startNginx } from '../support/server/nginx.js';
import { openRelay } from '../support/server/relay.js';

/** More than loopback's buffers hold, so that the browser's count runs ahead for seconds. */
const LARGE = 16e6;
const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/upload-progress.js"></script>';

let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

/** A site behind a slow link. It knows nothing of markers, and answers them as `onMarker` says. */
async function openSite({ kind = 'http2', headers = {}, onMarker = (response) => response.writeHead(405).end() } = {}) {
  const site = { origin: '', bytes: 0, markers: [] };
  async function handle(request, response) {
    const { method, url } = request;
    for (const header of Object.entries(headers)) response.setHeader(...header);
    if (method === 'HEAD') return site.markers.push(url) && onMarker(response);
    if (url === '/') return response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE);
    if (url.endsWith('.js')) {
      const script = await readFile(join(inject('app'), 'node_modules/upload-progress/dist/cdn', url));
      return response.writeHead(200, { 'content-type': 'text/javascript' }).end(script);
    }
    request.on('data', ({ length }) => (site.bytes += length)).on('end', () => response.end('{}'));
  }
  let port;
  if (kind === 'nginx') {
    const upstream = await listen(handle);
    const server = `client_max_body_size 0; location / { proxy_pass ${upstream.origin}; }`;
    const nginx = await startNginx({ server, http2: true });
    onTestFinished(() => Promise.all([nginx.close(), upstream.close()]).then(() => {}));
    port = Number(new URL(nginx.origin).port);
  } else {
    const tls = { key: selfSigned(), cert: selfSigned() };
    const server = kind === 'http2' ? createHttp2Server(handle) : createServer(tls, handle);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    ({ port } = server.address());
  }
  const relay = await openRelay(port, { bytesPerSecond: 4e6, roundTripMs: 10 });
  onTestFinished(relay.close);
  return Object.assign(site, { origin: `https://127.0.0.1:${relay.port}` });
}

/** Uploads files of these sizes, and gives each count that was confirmed on the way, with what `server` had just after. */
async function upload(site, sizes, attributes = {}, server = site) {
  const page = await browser.newPage({ ignoreHTTPSErrors: true });
  onTestFinished(() => page.close());
  const confirmations = [];
  await page.exposeFunction('confirmed', (bytes) => confirmations.push({ bytes, received: server.bytes }));
  await page.goto(site.origin);
  const seconds = await page.evaluate(
    async ({ sizes, attributes }) => {
      const element = document.body.appendChild(document.createElement('upload-progress'));
      for (const entry of Object.entries(attributes)) element.setAttribute(...entry);
      const startMs = performance.now();
      const uploads = element.addFiles(sizes.map((size) => new File([new Uint8Array(size)], 'a.bin')));
      element.addEventListener('upload-progress', ({ detail: { progress } }) => {
        if (progress.confirmed && uploads.every(({ state }) => state !== 'done')) window.confirmed(progress.confirmed);
      });
      await Promise.all(uploads.map(({ finished }) => finished));
      return (performance.now() - startMs) / 1000;
    },
    { sizes, attributes: { endpoint: '/upload', probe: '', ...attributes } },
  );
  expect(server.bytes).toBeGreaterThanOrEqual(sizes.reduce((sum, size) => sum + size));
  expect(server.bytes).toBeLessThan(1.01 * sizes.reduce((sum, size) => sum + size));
  return { confirmations, seconds };
}

describe('probe', () => {
  it.each([
    ['one file', [LARGE], {}],
    ['several files', [LARGE / 2, LARGE / 2, LARGE / 2], {}],
    ['chunks', [2 * LARGE], { protocol: 'chunked', 'chunk-size': LARGE }],
  ])('confirms only what the server has, with at most two markers a second: %s', async (_, sizes, attributes) => {
    const site = await openSite();
    const { confirmations, seconds } = await upload(site, sizes, attributes);
    expect(confirmations.filter(({ bytes }) => bytes % LARGE).length).toBeGreaterThan(0);
    // The browser counts a frame when it takes it, and a marker may pass that one.
    expect(confirmations.filter(({ bytes, received }) => bytes > received + 16_384 * sizes.length)).toEqual([]);
    expect(site.markers.length).toBeLessThanOrEqual(2 * seconds + 1);
    expect(new Set(site.markers)).toEqual(new Set(['/upload']));
  });

  it('asks the URL that it is given, and never that of one file', async () => {
    const site = await openSite();
    await upload(site, [LARGE], { probe: '/ping' });
    await upload(Object.assign(site, { bytes: 0 }), [LARGE], { protocol: 'raw', endpoint: '/files/{name}' });
    expect(new Set(site.markers)).toEqual(new Set(['/ping', '/']));
  });

  it.each([
    ['when it is off', {}, [LARGE], { probe: 'false' }],
    ['for short uploads', {}, Array(20).fill(200_000), {}],
    ['over HTTP/1.1', { kind: 'http1' }, [LARGE], {}],
  ])('sends no marker %s', async (_, options, sizes, attributes) => {
    const site = await openSite(options);
    const { confirmations } = await upload(site, sizes, attributes);
    expect([site.markers, confirmations]).toEqual([[], []]);
  });

  it('sends none to another origin than the upload’s', async () => {
    const [site, other] = [await openSite(), await openSite()];
    await upload(site, [LARGE], { probe: other.origin });
    expect([site.markers, other.markers]).toEqual([[], []]);
  });

  it('works across origins if the server lets the page see its protocol, and otherwise asks once', async () => {
    const cors = { 'access-control-allow-origin': '*' };
    const site = await openSite();
    const open = await openSite({ headers: { ...cors, 'timing-allow-origin': '*' } });
    const closed = await openSite({ headers: cors });
    expect((await upload(site, [LARGE], { endpoint: `${open.origin}/upload` }, open)).confirmations).not.toEqual([]);
    expect((await upload(site, [LARGE], { endpoint: `${closed.origin}/upload` }, closed)).confirmations).toEqual([]);
    expect(closed.markers).toHaveLength(1);
  });

  it('sends no more once one has met a 429', async () => {
    const site = await openSite({ onMarker: (response) => response.writeHead(429).end() });
    const { seconds } = await upload(site, [LARGE, LARGE, LARGE], { concurrency: 1 });
    // Those that were on their way before the first response still arrive.
    expect(site.markers.length).toBeGreaterThan(0);
    expect(site.markers.length).toBeLessThan((2 * seconds) / 3 + 1);
  });

  it('never fails the upload when markers fail', async () => {
    const site = await openSite({ onMarker: (response) => response.stream.on('error', () => {}).close(2) });
    expect((await upload(site, [LARGE])).confirmations).toEqual([]);
    expect(site.markers).not.toEqual([]);
  });

  it.skipIf(!process.env.CI && missingForNginx())('confirms an upload that nginx is still gathering', async () => {
    const { confirmations } = await upload(await openSite({ kind: 'nginx' }), [LARGE]);
    expect(confirmations.filter(({ received }) => !received)).not.toEqual([]);
  });
});
