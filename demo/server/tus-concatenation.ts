import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import type { Server } from '@tus/server';
import { Problem } from './problem.js';
import type { Body } from './request-body.js';

/** The metadata that marks a partial upload, which is not a file of its own. */
export const PARTIAL = 'partial';

/** Answers a creation that has `Upload-Concat`. The reference server lacks the extension, so it is built from its others. */
export async function createConcatenated(tus: Server, directory: string, request: Request): Promise<Response> {
  const headers = new Headers(request.headers);
  const [kind, list = ''] = headers.get('upload-concat')!.split(';');
  headers.delete('upload-concat');
  if (kind === 'partial') {
    headers.set('upload-metadata', PARTIAL);
    return tus.handleWeb(new Request(request.url, { method: 'POST', headers }));
  }

  const ids = list
    .trim()
    .split(/\s+/)
    .map((url) => /[^/]*$/.exec(url)![0]);
  const parts = await Promise.all(ids.map((id) => tus.datastore.getUpload(id).catch(() => undefined)));
  if (parts.some((part) => !part?.metadata || !(PARTIAL in part.metadata)))
    throw new Problem(404, 'A partial upload is gone.');
  if (parts.some((part) => part!.offset !== part!.size)) throw new Problem(400, 'A partial upload is unfinished.');
  headers.set('upload-length', String(parts.reduce((bytes, part) => bytes + part!.offset, 0)));
  const created = await tus.handleWeb(new Request(request.url, { method: 'POST', headers }));
  if (!created.ok) return created;

  async function* joined(): Body {
    for (const id of ids) yield* createReadStream(join(directory, id));
  }
  const patch = {
    method: 'PATCH',
    headers: { 'tus-resumable': '1.0.0', 'upload-offset': '0', 'content-type': 'application/offset+octet-stream' },
    body: Readable.toWeb(Readable.from(joined(), { objectMode: false })) as ReadableStream,
    duplex: 'half',
  };
  const filled = await tus.handleWeb(new Request(created.headers.get('location')!, patch));
  return filled.ok ? created : filled;
}
