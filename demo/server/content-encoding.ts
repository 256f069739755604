import type { IncomingMessage } from 'node:http';
import { Readable, type Transform } from 'node:stream';
import { createGunzip, createInflate } from 'node:zlib';
import { Problem } from './problem.js';
import type { Body } from './request-body.js';

const DECODERS = new Map<string, () => Transform>([
  ['gzip', createGunzip],
  ['deflate', createInflate],
]);

/** Undoes a request's `Content-Encoding`. A kilobyte of it can stand for a megabyte, so the result is capped. */
export function decoded({ headers }: IncomingMessage, body: Body, maxBytes: number): Body {
  const encoding = headers['content-encoding']?.trim().toLowerCase() || 'identity';
  if (encoding === 'identity') return body;
  const createDecoder = DECODERS.get(encoding);
  if (createDecoder) return decode(body, createDecoder, maxBytes);
  const known = [...DECODERS.keys()].join(', ');
  throw new Problem(415, `The server decodes only ${known}.`, { 'accept-encoding': known });
}

async function* decode(body: Body, createDecoder: () => Transform, maxBytes: number): Body {
  const decoder = createDecoder();
  const source = Readable.from(body, { objectMode: false }).on('error', (error) => decoder.destroy(error));
  let size = 0;
  try {
    for await (const chunk of source.pipe(decoder) as Body) {
      size += chunk.length;
      if (size > maxBytes) throw new Problem(413, `The body decodes to over ${maxBytes.toLocaleString('en')} bytes.`);
      yield chunk;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith('Z_') ? new Problem(400, `The body cannot be decoded: ${message}.`) : error;
  } finally {
    // The request can be drained for a refusal only once nothing else is reading it.
    if (!source.closed) await new Promise((resolve) => source.destroy().once('close', resolve));
  }
}
