import type { ChunkFormat } from '../../transfer/options/settings.js';
import type { FieldValues, HeaderValues } from '../../transfer/options/values.js';
import type { Transfer } from '../../transfer/transfer.js';

/** One chunk's place in its file. */
export interface Chunk {
  /** Random, so that two files can never be taken for one. 32 hex digits. */
  id: string;
  /** From 0. */
  index: number;
  count: number;
  offset: number;
  bytes: number;
  nominalBytes: number;
  /** The name that the server has given the file. */
  storedAs?: string;
}

/** How a library that sends multipart chunks describes them. */
export interface MultipartFormat {
  /** The default. It suits the back ends that were written for the library, and PHP's stock limit of 2 MiB a file. */
  chunkBytes: number;
  fields(upload: Transfer, chunk: Chunk): FieldValues;
  headers?(upload: Transfer, chunk: Chunk): HeaderValues;
  fieldName?: string;
  /** Whether a reply of 2xx shows that the server does not have the file up to the end of this chunk. */
  isBehind?(body: unknown, upload: Transfer, chunk: Chunk): boolean;
  /** The name that a reply says the file is kept under. Later chunks must use it. */
  storedAs?(body: unknown): string | undefined;
  /** Chunks are numbered, and may arrive in any order. */
  numbered?: boolean;
  /** The server refuses smaller chunks. */
  keepsSize?: boolean;
  /** The count is rounded down, and the last chunk takes the rest. */
  roundsDown?: boolean;
  /** A GET with the same fields asks whether a chunk is there. */
  canAsk?: boolean;
  /** The fields are repeated in the query. */
  inQuery?: boolean;
  /** Each chunk has the file's type, and not `application/octet-stream`. */
  typed?: boolean;
  /** The server knows the upload by its name alone, and chunks may differ in size. */
  byName?: boolean;
}

function resumableFields(prefix: string, { name, path, size }: Transfer, chunk: Chunk): FieldValues {
  const fields = {
    ChunkNumber: chunk.index + 1,
    ChunkSize: chunk.nominalBytes,
    CurrentChunkSize: chunk.bytes,
    TotalSize: size,
    // The originals use the size and name alone, and so splice two files that share them.
    Identifier: `${size}-${chunk.id}`,
    Filename: name,
    RelativePath: path,
    TotalChunks: chunk.count,
  };
  return Object.fromEntries(Object.entries(fields).map(([field, value]) => [prefix + field, value]));
}

function rangeOf({ size }: Transfer, { offset, bytes }: Chunk): HeaderValues {
  return { 'Content-Range': `bytes ${offset}-${offset + bytes - 1}/${size}` };
}

function blueimpFile(body: unknown): { name?: string; size?: number; url?: string } {
  return (body as { files?: object[] } | null)?.files?.[0] ?? {};
}

export const multipartFormats: Record<Exclude<ChunkFormat, 'content-range'>, MultipartFormat> = {
  plupload: {
    chunkBytes: 2e6,
    byName: true,
    fields: ({ name }, { index, count }) => ({ name, chunk: index, chunks: count }),
  },
  dropzone: {
    chunkBytes: 2 * 2 ** 20,
    numbered: true,
    fields: ({ size }, chunk) => ({
      dzuuid: chunk.id.replace(/(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-'),
      dzchunkindex: chunk.index,
      dztotalfilesize: size,
      dzchunksize: chunk.nominalBytes,
      dztotalchunkcount: chunk.count,
      dzchunkbyteoffset: chunk.offset,
    }),
  },
  resumable: {
    chunkBytes: 2 ** 20,
    numbered: true,
    roundsDown: true,
    canAsk: true,
    inQuery: true,
    fields: (upload, chunk) => ({ ...resumableFields('resumable', upload, chunk), resumableType: upload.type }),
  },
  flow: {
    chunkBytes: 2 ** 20,
    numbered: true,
    roundsDown: true,
    canAsk: true,
    typed: true,
    fields: (upload, chunk) => resumableFields('flow', upload, chunk),
  },
  blueimp: {
    chunkBytes: 1e6,
    byName: true,
    typed: true,
    fieldName: 'files[]',
    fields: () => ({}),
    headers: (upload, chunk) =>
      chunk.count > 1
        ? {
            ...rangeOf(upload, chunk),
            'Content-Disposition': `attachment; filename="${encodeURIComponent(chunk.storedAs ?? upload.name)}"`,
          }
        : {},
    // The handler starts another file for a chunk that does not fit, and gives a URL only to a whole one.
    isBehind(body, _, { index, count, offset, bytes, storedAs }) {
      const { name, size = offset + bytes, url } = blueimpFile(body);
      return (storedAs ?? name) !== name || (size !== offset + bytes && !(index === count - 1 && url));
    },
    storedAs: (body) => blueimpFile(body).name,
  },
  cloudinary: {
    chunkBytes: 20e6,
    keepsSize: true,
    fields: () => ({}),
    headers: (upload, chunk) => (chunk.bytes ? { ...rangeOf(upload, chunk), 'X-Unique-Upload-Id': chunk.id } : {}),
    isBehind: (body, _, { index, count }) => index === count - 1 && (body as { done?: boolean } | null)?.done === false,
  },
};
