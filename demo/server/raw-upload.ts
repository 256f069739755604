import type { IncomingMessage } from 'node:http';
import { Problem } from './problem.js';
import { declaredLength, urlOf } from './request-body.js';
import type { UploadReader } from './upload.js';

export const readRawUpload: UploadReader = async (request, body, storage) => {
  const name = rawName(request);
  const type = request.headers['content-type'] ?? 'application/octet-stream';
  storage.checkSize(declaredLength(request));
  const relativePath = urlOf(request).searchParams.get('relativePath');
  return { draft: await storage.write(body), name, type, fields: { ...(relativePath && { relativePath }) } };
};

export function rawName({ headers }: IncomingMessage): string {
  return nameIn(headers['content-disposition'] ?? '') ?? 'upload';
}

function nameIn(disposition: string): string | undefined {
  const parameters = new Map<string, string>();
  for (const [, key = '', quoted, bare = ''] of disposition.matchAll(
    /;\s*([\w*]+)=(?:"((?:[^"\\]|\\.)*)"|([^;\s]*))/g,
  )) {
    parameters.set(key.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare);
  }
  const extended = parameters.get('filename*');
  return extended === undefined ? parameters.get('filename') : decodeExtendedValue(extended);
}

function decodeExtendedValue(value: string): string {
  const malformed = new Problem(400, 'The filename* in Content-Disposition must be percent-encoded UTF-8.');
  const encoded = /^utf-8'[^']*'(.*)$/i.exec(value)?.[1];
  if (encoded === undefined) throw malformed;
  try {
    return decodeURIComponent(encoded);
  } catch {
    throw malformed;
  }
}
