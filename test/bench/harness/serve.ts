import type { RequestListener } from 'node:http';
import { listen } from '../../support/server/listen.js';
import { bundleWidget } from './bundle.js';

/** Serves a page of `markup` with the widget loaded, and leaves every other request to `fallback`. */
export async function servePage(markup: string, fallback: RequestListener, entry?: string) {
  const script = await bundleWidget(entry);
  const page = `<!doctype html><meta charset="utf-8"><script type="module" src="/widget.js"></script>${markup}`;

  return listen((request, response) => {
    if (request.url === '/') response.writeHead(200, { 'content-type': 'text/html' }).end(page);
    else if (request.url === '/widget.js') response.writeHead(200, { 'content-type': 'text/javascript' }).end(script);
    else fallback(request, response);
  });
}
