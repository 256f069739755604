import { bytesOfText, joinBytes, readBytes, textAt, viewOf } from './bytes.js';
import { orientationIn } from './metadata/exif.js';
import { formatOf } from './probe.js';

/** The first four numbers of a canvas transform. */
export type Matrix = [number, number, number, number];

/** What to decode, and how to turn it afterwards. */
export interface Decodable {
  file: Blob;
  matrix?: Matrix;
}

/** For the orientations from 2 to 8. */
const MATRICES: Matrix[] = [
  [-1, 0, 0, 1],
  [-1, 0, 0, -1],
  [1, 0, 0, -1],
  [0, 1, 1, 0],
  [0, 1, -1, 0],
  [0, -1, -1, 0],
  [0, -1, 1, 0],
];
/** Each takes a read. EXIF comes after a handful of others, except in an animated WebP. */
const MOST_CHUNKS = 64;
const MOST_EXIF_BYTES = 2 ** 20;
const WEBP_EXIF_FLAG = 0x08;

/** Browsers differ on whether they apply the orientation of a PNG or WebP. So it is hidden from them, and applied here. */
export async function upright(file: Blob): Promise<Decodable> {
  const head = await readBytes(file, 0, 21);
  const format = formatOf(textAt(head, 0, 16));
  const isPng = format === 'png';
  const isWebpWithExif = format === 'webp' && textAt(head, 12, 4) === 'VP8X' && head[20]! & WEBP_EXIF_FLAG;
  if (!isPng && !isWebpWithExif) return { file };
  for (let offset = isPng ? 8 : 12, count = 0; offset + 8 <= file.size && count < MOST_CHUNKS; count++) {
    const header = await readBytes(file, offset, offset + 8);
    const type = textAt(header, isPng ? 4 : 0, 4);
    const length = viewOf(header).getUint32(isPng ? 0 : 4, !isPng);
    const end = offset + 8 + length + (isPng ? 4 : length % 2);
    if (type === 'IDAT') break;
    if (type === 'eXIf' || type === 'EXIF') {
      const exif = await readBytes(file, offset + 8, offset + 8 + Math.min(length, MOST_EXIF_BYTES));
      const matrix = MATRICES[orientationIn(exif) - 2];
      return matrix ? { file: await withoutChunk(file, offset, end, isPng), matrix } : { file };
    }
    offset = end;
  }
  return { file };
}

/** In one piece, since Firefox cannot decode a Blob that is put together from slices. */
async function withoutChunk(file: Blob, start: number, end: number, isPng: boolean): Promise<Blob> {
  const bytes = await readBytes(file);
  if (isPng) return new Blob([joinBytes([bytes.subarray(0, start), bytes.subarray(end)])]);
  // A WebP states its own length, so the chunk stays, under a name that means nothing.
  bytes.set(bytesOfText('JUNK'), start);
  bytes[20]! &= ~WEBP_EXIF_FLAG;
  return new Blob([bytes]);
}
