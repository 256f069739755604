import type { ChunkFormat } from '../../transfer/options/settings.js';
import type { FieldValues } from '../../transfer/options/values.js';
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
}

/** How a library that sends multipart chunks describes them. */
export interface MultipartFormat {
  fields(upload: Transfer, chunk: Chunk): FieldValues;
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

export const multipartFormats: Record<Exclude<ChunkFormat, 'content-range'>, MultipartFormat> = {
  plupload: {
    byName: true,
    fields: ({ name }, { index, count }) => ({ name, chunk: index, chunks: count }),
  },
  dropzone: {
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
    roundsDown: true,
    canAsk: true,
    inQuery: true,
    fields: (upload, chunk) => ({ ...resumableFields('resumable', upload, chunk), resumableType: upload.type }),
  },
  flow: {
    roundsDown: true,
    canAsk: true,
    typed: true,
    fields: (upload, chunk) => resumableFields('flow', upload, chunk),
  },
};
