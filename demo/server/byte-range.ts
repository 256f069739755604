import type { IncomingHttpHeaders } from 'node:http';
import { Problem } from './problem.js';

/** The one range that a request asks for, with `end` exclusive. Without one, the whole file is to be sent. */
export function requestedRange(
  headers: IncomingHttpHeaders,
  size: number,
  validator: string,
): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(headers.range ?? '') ?? [];
  if ((!first && !last) || (headers['if-range'] ?? validator) !== validator) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(size, Number(last) + 1) : size;
  if (start >= end) throw new Problem(416, 'The file has no such range.', { 'content-range': `bytes */${size}` });
  return { start, end };
}
