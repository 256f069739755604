import type { IncomingMessage } from 'node:http';
import { pipeline } from 'node:stream/promises';
import busboy, { type Busboy } from 'busboy';
import { escapeHtml } from './html.js';
import { Problem } from './problem.js';
import { createRouter, type Middleware } from './router.js';

const LIMITS = { parts: 1000, fieldSize: 64 * 1024 };

type Entry = [name: string, value: string];

/** Answers the demo's form with a page that lists what the request held. It stores nothing. */
export function createSubmissions(): Middleware {
  return createRouter({
    '/submissions': {
      async POST(request, response) {
        const page = pageOf(await readEntries(request));
        response.writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' }).end(page);
      },
    },
  });
}

async function readEntries(request: IncomingMessage): Promise<Entry[]> {
  const entries: Entry[] = [];
  const parser = createParser(request);
  let cut = false;
  parser.on('partsLimit', () => (cut = true));
  parser.on('field', (name, value, { valueTruncated }) => {
    cut ||= valueTruncated;
    entries.push([name, value]);
  });
  // Files come only from a page without the script, where the wrapped input is a plain one.
  parser.on('file', (name, stream, { filename }) => {
    const entry: Entry = [name, ''];
    if (filename) entries.push(entry);
    let bytes = 0;
    stream.on('data', (chunk: Buffer) => (bytes += chunk.length));
    stream.on('end', () => (entry[1] = `${filename} (the file itself, ${bytes.toLocaleString('en')} bytes)`));
    // The parser reports the same error.
    stream.on('error', () => {});
  });
  await pipeline(request, parser).catch((error: Error) => {
    throw new Problem(400, `The multipart body is malformed: ${error.message}.`);
  });
  if (cut) throw new Problem(413, 'The form has too many fields, or one that is too long.');
  return entries;
}

function createParser({ headers }: IncomingMessage): Busboy {
  try {
    if (/^multipart\//i.test(headers['content-type'] ?? '')) {
      return busboy({ headers, limits: LIMITS, defParamCharset: 'utf8' });
    }
  } catch {
    throw new Problem(400, 'The Content-Type has no usable multipart boundary.');
  }
  throw new Problem(415, 'Send the form as multipart/form-data.');
}

function pageOf(entries: Entry[]): string {
  const rows = entries.map(([name, value]) => `<dt>${escapeHtml(name)}</dt><dd>${escapeHtml(value)}</dd>`);
  return `<!doctype html>
<html lang="en" class="submission">
<meta name="color-scheme" content="light dark">
<title>What the server got</title>
<link rel="stylesheet" href="/demo.css">
<link rel="stylesheet" href="/form.css">
<p>One POST with ${entries.length} ${entries.length === 1 ? 'value' : 'values'}:</p>
<dl>${rows.join('')}</dl>
</html>`;
}
