import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { escapeHtml } from './html.js';
import { Problem } from './problem.js';
import { declaredLength, urlOf } from './request-body.js';
import { createRouter, type Handler, type Middleware } from './router.js';
import { Simulator } from './simulator.js';

const MOST_BYTES = 200e6;

type Page = 'plain' | 'edit';

/** One album, in memory, behind two ordinary forms. It knows nothing of the widget. */
export function createAlbum(
  bytesPerSecond: number,
  layOut: (path: string, html: string) => Promise<string>,
): Middleware {
  const simulator = new Simulator({ bytesPerSecond });
  let album = { title: 'Holiday', files: new Map<string, File>() };

  async function show(page: Page, response: ServerResponse, { title = album.title, error = '' } = {}): Promise<void> {
    const existing = [...album.files].map(([value, { name, size, type }]) => {
      const url = `/album-files/${value}`;
      return { name, value, size, type, url, ...(type.startsWith('image/') && { thumbnail: url }) };
    });
    const values: Record<string, string> = { title, error, existing: JSON.stringify(existing) };
    const template = await layOut(`/${page}.html`, await readFile(new URL(`../${page}.html`, import.meta.url), 'utf8'));
    response.writeHead(error ? 422 : 200, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' });
    response.end(template.replace(/\{\{(\w+)\}\}/g, (_, name: string) => escapeHtml(values[name] ?? '')));
  }

  async function readForm(request: IncomingMessage): Promise<FormData> {
    if (!(declaredLength(request) <= MOST_BYTES)) throw new Problem(413, 'This album takes 200 MB at a time.');
    const body = Readable.toWeb(Readable.from(await simulator.admit(request))) as ReadableStream;
    const form = new Response(body, { headers: { 'content-type': request.headers['content-type'] ?? '' } }).formData();
    return form.catch(() => Promise.reject(new Problem(400, 'The form cannot be read.')));
  }

  const handlers = (page: Page): Record<string, Handler> => ({
    GET: (_, response) => show(page, response),
    async POST(request, response) {
      const form = await readForm(request);
      const title = String(form.get('title') as string | null).trim();
      if (title.length < 3) return show(page, response, { title, error: 'The title needs at least three letters.' });
      // The ids of the files that stay and the new files come under one name, in their order.
      const files = form.getAll('photos').flatMap((entry): [string, File][] => {
        const file = typeof entry === 'string' ? album.files.get(entry) : entry;
        return file?.name ? [[typeof entry === 'string' ? entry : randomUUID(), file]] : [];
      });
      album = { title, files: new Map(files) };
      response.writeHead(303, { location: '/edit.html' }).end();
    },
  });

  return createRouter({
    '/plain.html': handlers('plain'),
    '/edit.html': handlers('edit'),
    '/album-files/*': {
      async GET(request, response) {
        const file = album.files.get(urlOf(request).pathname.split('/')[2]!);
        if (!file) throw new Problem(404, 'The album has no such file.');
        // The sandbox keeps an uploaded page from running as this site.
        response.writeHead(200, { 'content-type': file.type, 'content-security-policy': 'sandbox' });
        response.end(Buffer.from(await file.arrayBuffer()));
      },
    },
  });
}
