import { forEachInSlices } from '../../platform/next-task.js';
import { readBytes, type Bytes } from '../bytes.js';
import { cleanBoxes } from './bmff/clean-file.js';
import { containerOf } from './formats.js';
import { cleanGif } from './gif.js';
import { cleanJpeg } from './jpeg.js';
import { cleanPng } from './png.js';
import { refusal } from './refusal.js';
import { cleanWebp } from './webp.js';

type Cleaner = (bytes: Bytes, keepsProfile: boolean) => Iterable<Bytes | undefined>;

const CLEANERS = { jpeg: cleanJpeg, png: cleanPng, webp: cleanWebp, gif: cleanGif };
/** These formats are read whole. */
const MOST_BYTES = 200e6;
/** No real picture comes near this many pieces. */
const MOST_PIECES = 200_000;

/**
 * A picture or video without its metadata, and with the same pixels and sound. One that cannot be cleaned is refused, and any
 * other file comes back as it is. A JPEG or WebP that is known to be in sRGB can do without its colour profile.
 */
export async function withoutMetadata(file: File, { keepsProfile = true } = {}): Promise<File> {
  const container = await containerOf(file);
  if (!container) return file;
  if (container === 'damaged') throw refusal('damaged');
  if (container === 'unsupported') throw refusal('format');
  try {
    const parts = await (container === 'boxes'
      ? cleanBoxes(file)
      : cleanWhole(file, CLEANERS[container], keepsProfile));
    return new File(parts, file.name, { type: file.type, lastModified: file.lastModified });
  } catch (error) {
    throw error instanceof RangeError ? refusal('damaged', error) : error;
  }
}

async function cleanWhole(file: File, clean: Cleaner, keepsProfile: boolean): Promise<BlobPart[]> {
  if (file.size > MOST_BYTES) throw refusal('size');
  const bytes = await readBytes(file);
  /** Ranges of the file, which are not copied, and new bytes. */
  const parts: ([start: number, end: number] | Bytes)[] = [];
  let pieces = 0;
  await forEachInSlices(clean(bytes, keepsProfile), (piece) => {
    if (++pieces > MOST_PIECES) throw new RangeError('It has too many pieces.');
    const last = parts.at(-1);
    if (!piece) return;
    if (piece.buffer !== bytes.buffer) parts.push(piece);
    else if (Array.isArray(last) && last[1] === piece.byteOffset) last[1] += piece.length;
    else parts.push([piece.byteOffset, piece.byteOffset + piece.length]);
  });
  return parts.map((part) => (Array.isArray(part) ? file.slice(...part) : part));
}
