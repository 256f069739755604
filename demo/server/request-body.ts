import type { IncomingMessage, ServerResponse } from 'node:http';
import { Problem } from './problem.js';

export type Body = AsyncIterable<Buffer>;

/** The way by which every protocol gets the bytes of a file. */
export type OpenBody = (request: IncomingMessage, response: ServerResponse) => Promise<Body>;

/** Unlike the request's own iterator, this leaves the socket open when reading stops early, so a refusal can be sent. */
export function bodyOf(request: IncomingMessage): Body {
  return request.iterator({ destroyOnReturn: false });
}

export function urlOf({ url = '/', headers }: IncomingMessage): URL {
  const address = `http://${headers.host}${url}`;
  if (!URL.canParse(address)) throw new Problem(400, 'The Host header or the path is malformed.');
  return new URL(address);
}

export function declaredLength(request: IncomingMessage): number {
  return Number(request.headers['content-length'] ?? 0);
}

export async function readJson(request: IncomingMessage, maxBytes = 4096): Promise<unknown> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of bodyOf(request)) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > maxBytes) throw new Problem(413, `The JSON body is over ${maxBytes} bytes.`);
  }
  try {
    return JSON.parse(bytes.toString());
  } catch {
    throw new Problem(400, 'The body is not valid JSON.');
  }
}
