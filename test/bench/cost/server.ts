import type { RequestListener } from 'node:http';
import { firstLoad, type Bundle } from '../../../scripts/size/first-load.js';
import { listen } from '../../support/server/listen.js';

/** Serves a page of these bundles. */
export function siteOf(bundles: Bundle[]): RequestListener {
  const tags = bundles
    .flatMap((bundle) => [...firstLoad(bundle).keys()])
    .map((name) =>
      name.endsWith('.css')
        ? `<link rel="stylesheet" href="/${name}">`
        : `<script type="module" src="/${name}"></script>`,
    );
  const page = `<!doctype html><meta charset="utf-8">${tags.join('')}<input id="picker" type="file" hidden>`;
  const files = new Map(bundles.flat().map((file) => [`/${file.fileName}`, file]));

  return ({ url }, response) => {
    const file = files.get(url!);
    if (url === '/') response.writeHead(200, { 'content-type': 'text/html' }).end(page);
    else if (file?.type === 'chunk') response.writeHead(200, { 'content-type': 'text/javascript' }).end(file.code);
    else if (file) response.writeHead(200, { 'content-type': 'text/css' }).end(file.source);
    else response.writeHead(404).end();
  };
}

/** Serves the page, and counts and discards uploads: storing them would hide what a client costs. */
export async function serveBundles(bundles: Bundle[]) {
  const site = siteOf(bundles);
  const received = { files: 0, bytes: 0 };

  const server = await listen((request, response) => {
    if (request.url !== '/upload') return site(request, response);
    request.on('data', (chunk) => (received.bytes += chunk.length));
    request.on('end', () => {
      received.files++;
      response.setHeader('content-type', 'application/json').end(`{"id":${received.files}}`);
    });
  });
  return { ...server, received };
}
