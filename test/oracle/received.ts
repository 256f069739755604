import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';

export interface Received {
  request: string;
  headers: Record<string, string>;
  /** Each part's headers and bytes, in order. */
  parts: string[];
}

const COMPARED_HEADERS = /^(accept|content-type|origin|referer|sec-fetch-mode|(hx|turbo|x)-.*)$/;

/** Loses no byte, and can be read in a diff. */
export const printable = (bytes: Buffer): string =>
  bytes.toString('latin1').replace(/[^ -~]|\\/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);

export const hasFile = ({ parts }: Received): boolean => parts.some((part) => /filename="[^"]/.test(part));

/** A request, without what differs between any two runs: the port, the boundary and Turbo's request id. */
export async function receive(request: IncomingMessage): Promise<Received> {
  const headers: Received['headers'] = {};
  for (const [name, value] of Object.entries(request.headers)) {
    if (COMPARED_HEADERS.test(name)) headers[name] = `${value}`.replace(`http://${request.headers.host}`, 'site:');
  }
  // Frameworks redirect back by a post's referrer. Nothing depends on the one that Back or a reload sends.
  if (request.method === 'GET') delete headers.referer;
  if (headers['x-turbo-request-id']) headers['x-turbo-request-id'] = 'an id';
  // What a browser lists after HTML is its own affair, and a script cannot know it.
  if (headers.accept?.startsWith('text/html,application/xhtml+xml,')) headers.accept = 'text/html';
  const [type, boundary] = headers['content-type']?.split('; boundary=') ?? [];
  if (type) headers['content-type'] = type;

  const body = (await buffer(request)).toString('latin1');
  const parts = boundary ? body.split(`--${boundary}`).slice(1, -1) : body ? [body] : [];
  return { request: `${request.method} ${request.url}`, headers, parts: parts.map(describePart) };
}

function describePart(part: string): string {
  const lines = part.replace(/^\r\n|\r\n$/g, '').split('\r\n');
  return lines.map((line) => printable(Buffer.from(line, 'latin1'))).join(' ↵ ');
}
