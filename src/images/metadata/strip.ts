import { forEachInSlices } from '../../platform/next-task.js';
import { TransferError } from '../../transfer/errors.js';
import type { PictureFormat } from '../probe.js';
import { cleanJpeg } from './jpeg.js';
import { cleanPng } from './png.js';
import { cleanWebp } from './webp.js';

const CLEANERS = { jpeg: cleanJpeg, png: cleanPng, webp: cleanWebp };
/** The file is read whole. */
const MOST_BYTES = 200e6;
/** No real picture comes near this many pieces. */
const MOST_PIECES = 200_000;

/** The picture without its metadata, and with the same pixels. One that cannot be cleaned is refused. */
export async function withoutMetadata(file: File, format: PictureFormat | undefined): Promise<File> {
  const refusal = (cause?: unknown): TransferError => new TransferError('type', 'errorMetadata', { cause });
  if (!format || !(format in CLEANERS) || file.size > MOST_BYTES) throw refusal();
  const bytes = new Uint8Array(await file.arrayBuffer());
  /** Ranges of the file, which are not copied, and new bytes. */
  const parts: ([start: number, end: number] | Uint8Array<ArrayBuffer>)[] = [];
  let pieces = 0;
  try {
    await forEachInSlices(CLEANERS[format as keyof typeof CLEANERS](bytes), (piece) => {
      if (++pieces > MOST_PIECES) throw new RangeError('It has too many pieces.');
      const last = parts.at(-1);
      if (!piece) return;
      if (piece.buffer !== bytes.buffer) parts.push(piece);
      else if (Array.isArray(last) && last[1] === piece.byteOffset) last[1] += piece.length;
      else parts.push([piece.byteOffset, piece.byteOffset + piece.length]);
    });
  } catch (cause) {
    throw refusal(cause);
  }
  const content = parts.map((part) => (Array.isArray(part) ? file.slice(...part) : part));
  return new File(content, file.name, { type: file.type, lastModified: file.lastModified });
}
