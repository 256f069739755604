import { pipeline } from 'node:stream/promises';
import busboy from 'busboy';
import { digest } from './digest.js';
import type { Arrival } from './script.js';

/** Consumes a multipart or raw body, and notes its file and fields in `arrival`. */
export async function readBody(chunks: AsyncIterable<Uint8Array>, arrival: Arrival): Promise<void> {
  const type = arrival.headers['content-type']?.toString();
  if (!type?.startsWith('multipart/form-data')) {
    arrival.file = { type, ...(await digest(chunks)) };
    return;
  }

  const parser = busboy({ headers: { 'content-type': type }, defParamCharset: 'utf8', preservePath: true });
  let fileRead: Promise<unknown> | undefined;
  parser.on('field', (name, value) => (arrival.fields[name] = value));
  parser.on('file', (field, stream, { filename, mimeType }) => {
    fileRead = digest(stream).then(
      (contents) => (arrival.file = { field, name: filename, type: mimeType, ...contents }),
      (error) => parser.destroy(error),
    );
  });
  await pipeline(chunks, parser);
  await fileRead;
}
