import { Problem } from '../problem.js';
import type { Fields } from '../upload.js';
import type { Span } from './assembly.js';

/** The field names of one library's multipart chunks. */
export interface Format {
  key: string;
  index: string;
  firstIndex: 0 | 1;
  count: string;
  totalBytes?: string;
  /** Without it, the file's name is that of the multipart part. */
  name?: string;
  /** The library sends several chunks at once, and asks with a GET whether one is there. */
  parallel?: boolean;
  /** The key is the file's name, so a first chunk starts a new file. */
  byName?: boolean;
}

const resumableFormat = (prefix: string): Format => ({
  key: `${prefix}Identifier`,
  index: `${prefix}ChunkNumber`,
  firstIndex: 1,
  count: `${prefix}TotalChunks`,
  totalBytes: `${prefix}TotalSize`,
  name: `${prefix}Filename`,
  parallel: true,
});

export const FORMATS = {
  plupload: { key: 'name', name: 'name', index: 'chunk', firstIndex: 0, count: 'chunks', byName: true },
  dropzone: {
    key: 'dzuuid',
    index: 'dzchunkindex',
    firstIndex: 0,
    count: 'dztotalchunkcount',
    totalBytes: 'dztotalfilesize',
  },
  resumable: resumableFormat('resumable'),
  flow: resumableFormat('flow'),
} satisfies Record<string, Format>;

export function textIn(fields: Fields, name: string): string {
  const value = fields[name];
  if (typeof value !== 'string' || !value) throw new Problem(400, `Send the field "${name}" once.`);
  return value;
}

function numberIn(fields: Fields, name: string): number {
  const text = textIn(fields, name);
  if (!/^\d{1,15}$/.test(text)) throw new Problem(400, `The field "${name}" must be a whole number.`);
  return Number(text);
}

export function spanIn(fields: Fields, format: Format): Span {
  const start = numberIn(fields, format.index) - format.firstIndex;
  const total = numberIn(fields, format.count);
  if (start < 0 || start >= total) throw new Problem(400, `"${format.index}" lies outside "${format.count}".`);
  const totalBytes = format.totalBytes === undefined ? undefined : numberIn(fields, format.totalBytes);
  return { start, end: start + 1, total, totalBytes };
}
