import type { RequestListener } from 'node:http';
import { extname } from 'node:path';
import { listen } from '../../../support/server/listen.js';
import type { Site } from './site.js';

const TYPES: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

/** Answers with the site's files, and leaves other paths to `otherwise`. */
export function siteHandler(site: Site, otherwise: RequestListener): RequestListener {
  return (request, response) => {
    const path = request.url!.split('?')[0]!;
    if (path in site) response.writeHead(200, { 'content-type': TYPES[extname(path)] }).end(site[path]);
    else otherwise(request, response);
  };
}

/** Serves from this namespace's loopback, so that only uploads cross the link. Resolves with the page's URL. */
export async function serveSite(site: Site, routes: Record<string, RequestListener> = {}): Promise<string> {
  const { origin } = await listen((request, response) => {
    const route = routes[request.url!.split('?')[0]!] ?? siteHandler(site, () => response.writeHead(404).end());
    route(request, response);
  });
  return `${origin}/index.html`;
}
