import { readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { basename } from 'node:path';
import { onTestFinished } from 'vitest';
import { openFaultProxy } from '../support/server/fault-proxy.js';
import { listen } from '../support/server/listen.js';
import { temporaryReceiver } from '../support/server/temporary-receiver.js';

export const SUMMARY = '<upload-progress queue="media" background variant="summary"></upload-progress>';

export const uploader = (attributes: string) =>
  `<upload-progress id="up" queue="media" ${/\bbackground=/.test(attributes) ? '' : 'background'} ${attributes}>
    <input type="file" multiple></upload-progress>`;

/** Notes what a person or a developer would be told. */
const LISTENERS = `<script>
  window.events = []; window.warnings = []; window.errors = [];
  for (const name of ['success', 'error', 'cancel'])
    document.addEventListener('upload-' + name, ({ detail }) => events.push(name + ' ' + detail.upload.name));
  console.warn = (text) => warnings.push(text);
  addEventListener('error', ({ message }) => errors.push(message));
  addEventListener('unhandledrejection', ({ reason }) => errors.push(String(reason)));
</script>`;

/** Lets a test end the worker as the browser would, with no notice to its code. */
const KILL_SWITCH = `\n;new BroadcastChannel('kill').onmessage = () => self.close();`;

/**
 * A site of real pages with `dist/cdn` and the demo's receiver, behind the fault proxy, until the test ends. Each has an
 * origin of its own, and so its own storage. `/away` has no widget, and a button that opens a second tab.
 */
export async function openSite(pages: Record<string, string>, headers: Record<string, string> = {}) {
  const receiver = await temporaryReceiver();
  const held: { request: IncomingMessage; resume: () => void }[] = [];
  let holding: { match: RegExp; skip: number } | undefined;
  const markup = { '/other': SUMMARY, '/away': '', ...pages };

  const server = await listen(async (request, response) => {
    const { pathname } = new URL(request.url!, 'http://site');
    if (/^\/(cdn|next-release)\/.*\.js$/.test(pathname)) {
      const script = readFileSync(`dist/cdn/${basename(pathname)}`, 'utf8');
      response.writeHead(200, { 'content-type': 'text/javascript', 'cache-control': 'max-age=600' });
      return response.end(pathname.endsWith('worker.js') ? script + KILL_SWITCH : script);
    }
    if (pathname in markup) {
      const script = markup[pathname] && '<script type="module" src="/cdn/upload-progress.js"></script>';
      const opener = `<button id="open" onclick="window.tab = window.open(this.value)">Open</button>`;
      response.writeHead(200, { 'content-type': 'text/html; charset=utf-8', ...headers });
      return response.end(`<!doctype html>${LISTENERS}${script}${opener}${markup[pathname]}`);
    }
    if (holding?.match.test(`${request.method} ${pathname}`) && holding.skip-- <= 0) {
      await new Promise<void>((resume) => held.push({ request, resume }));
    }
    receiver.handle(request, response);
  });
  const proxy = await openFaultProxy(Number(new URL(server.origin).port));
  onTestFinished(async () => {
    await proxy.close();
    await server.close();
    await receiver.remove();
  });

  return {
    origin: proxy.origin,
    proxy,
    /** The requests whose method and target match. */
    requests: (match: RegExp) => proxy.passages.filter(({ method, target }) => match.test(`${method} ${target}`)),
    stored: async () => Promise.all((await receiver.names()).map(receiver.stored)),
    /** After the first `skip`, matching requests are left unread. */
    hold: (match: RegExp, skip = 0) => void (holding = { match, skip }),
    heldCount: () => held.length,
    /** Lets the last held request and all later ones through. The earlier were given up by a sender that has gone. */
    release({ last = true } = {}) {
      holding = undefined;
      if (last) held.pop()?.resume();
      for (const { request } of held.splice(0)) request.destroy();
    },
  };
}

export type Site = Awaited<ReturnType<typeof openSite>>;
