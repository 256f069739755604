import { readFile } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { basename, join } from 'node:path';
import { listen } from '../support/server/listen.js';
import { formHtml, pageHtml } from './html.js';
import { installProbe } from './probe.js';
import { FLASH } from './parts/answers.js';
import { LIBRARY_FILES } from './parts/libraries.js';
import type { Answer, Page, Reply, Site } from './parts/part.js';
import { receive, type Received } from './received.js';

export type RunningSite = Awaited<ReturnType<typeof serveSite>>;

export const receiptFor = (post: number): string => `Receipt ${post}`;

/** A form that was turned down is taken at the second try. */
export const answerTo = ({ answer }: Page, post: number): Answer =>
  post > 1 && ['refused', 'unmarked'].includes(answer.outcome) ? FLASH : answer;

const HTML = { 'content-type': 'text/html; charset=utf-8' };
const SCRIPT = { 'content-type': 'text/javascript', 'cache-control': 'max-age=600' };
const START = '<!doctype html><title>Start</title><link rel="icon" href="data:,"><p>Start</p>';

/** Serves one run on an origin of its own. With a build's folder the input is wrapped, and without one it is bare. */
export async function serveSite(page: Page, build?: string) {
  const wrapped = build !== undefined;
  const received: Received[] = [];
  const redirected = new Map<string, { once?: Reply; always?: Reply }>();
  let posts = 0;
  let openRequests = 0;
  let allRequests = 0;

  function siteFor(request: IncomingMessage): Site {
    const html = (title: string, content: string, status: number) => ({
      status,
      headers: HTML,
      body: pageHtml(page, title, content, wrapped),
    });
    return {
      receipt: receiptFor(posts),
      accept: request.headers.accept ?? '',
      page: (content, status = 200) => html('Note', content, status),
      form: (message, status = 200) => html('New note', message + formHtml(page, wrapped), status),
      redirect(location, replies) {
        redirected.set(location.split('#')[0]!, replies);
        return { status: 303, headers: { location } };
      },
    };
  }

  function get(path: string, site: Site): Reply {
    const { once, always } = redirected.get(path) ?? {};
    redirected.set(path, { always });
    const reply = once ?? always ?? (path.endsWith('/view') ? site.page('<p>The note</p>') : site.form(''));
    // Back then asks the server in every engine. `no-store` would too, but Firefox would forget the form's fields.
    return { ...reply, headers: { ...reply.headers, 'cache-control': 'no-cache', vary: '*' } };
  }

  async function script(path: string): Promise<string | Buffer> {
    if (path === '/probe.js') return `(${installProbe})()`;
    if (path === '/help.js') return `document.querySelector('#help').onclick = () => count('help'); count('help.js')`;
    if (path.endsWith('/counted.js')) return `count('${path}')`;
    if (path.startsWith('/widget/')) return readFile(join(build!, basename(path)));
    return readFile(join('node_modules', LIBRARY_FILES[basename(path)]!));
  }

  async function answer(request: IncomingMessage): Promise<Reply> {
    const path = request.url!.split('?')[0]!;
    if (path.endsWith('.js')) return { status: 200, headers: SCRIPT, body: await script(path) };
    if (path === '/favicon.ico') return { status: 204 };
    if (path === '/start') return { status: 200, headers: HTML, body: START };
    received.push(await receive(request));
    if (request.method !== 'POST') return get(path, siteFor(request));
    const reply = answerTo(page, ++posts).reply(siteFor(request));
    return typeof reply.body === 'string'
      ? { ...reply, body: reply.body.replace('<html', '<html data-posted') }
      : reply;
  }

  const server = await listen(async (request, response) => {
    allRequests++;
    openRequests++;
    response.once('close', () => openRequests--);
    const { status, headers, body } = await answer(request).catch((error): Reply => ({
      status: 500,
      body: `${error}`,
    }));
    response.writeHead(status, headers).end(body);
  });

  return { ...server, received, activity: () => ({ openRequests, allRequests }) };
}
