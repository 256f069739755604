import type { JobFacts } from './job.js';
import { addPiece, readPieces } from './job-store.js';

/** The most that one host keeps in copies. */
export const COPY_LIMIT_BYTES = 500_000_000;
const PIECE_BYTES = 8 * 2 ** 20;

/** WebKit stores no Blob in a private window. Bytes are the second choice, since reading them back takes memory. */
let storesBlobs = true;

/** Whether a blob has this size, and can be read to its end. WebKit would send one that cannot as an empty body. */
export async function isWhole(blob: Blob | null, size: number): Promise<boolean> {
  if (blob?.size !== size) return false;
  const end = await blob
    .slice(Math.max(0, size - 1))
    .arrayBuffer()
    .catch(() => undefined);
  return end?.byteLength === Math.min(1, size);
}

/** Stores the file's own bytes, since a stored `File` may only point to the disk. Returns false if it was called off. */
export async function writeCopy(id: string, file: Blob): Promise<boolean> {
  for (let index = 0; ; index++) {
    const end = (index + 1) * PIECE_BYTES;
    const last = end >= file.size;
    const bytes = await file.slice(end - PIECE_BYTES, end).arrayBuffer();
    const add = (): Promise<boolean> => addPiece(id, index, storesBlobs ? new Blob([bytes]) : bytes, last);
    const added = await add().catch((error: Error) => {
      if (error.name === 'QuotaExceededError') throw error;
      storesBlobs = false;
      return add();
    });
    if (!added || last) return added;
  }
}

/** A job's copy, unless any of it is missing. It is a new `File`, because Safari sends a stored one as an empty body. */
export async function readCopy({ id, name, type, size }: JobFacts): Promise<File | undefined> {
  const pieces = await readPieces(id);
  for (const piece of pieces) if (piece instanceof Blob && !(await isWhole(piece, piece.size))) return;
  const file = new File(pieces, name, { type });
  return pieces.length && (await isWhole(file, size)) ? file : undefined;
}
