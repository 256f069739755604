import { bigEndian, bytesOfText, textAt, viewOf } from '../bytes.js';
import { displayExif } from './exif.js';

/** Pixels, colour, density and animation. Any other chunk may hold anything. */
const KEPT = /^(IHDR|PLTE|IDAT|IEND|tRNS|gAMA|cHRM|sRGB|iCCP|sBIT|cICP|mDC[Vv]|cLL[Ii]|bKGD|pHYs|acTL|fcTL|fdAT)$/;

/** The parts of a PNG that its pixels, colours and orientation need. */
export function* cleanPng(bytes: Uint8Array<ArrayBuffer>): Generator<Uint8Array<ArrayBuffer> | undefined> {
  const view = viewOf(bytes);
  let hasPixels = false;
  yield bytes.subarray(0, 8);
  for (let offset = 8, type = ''; type !== 'IEND';) {
    const end = offset + 12 + view.getUint32(offset);
    type = textAt(bytes, offset + 4, 4);
    // A capital first letter marks a chunk without which the picture cannot be shown.
    const known = KEPT.test(type) || /^[a-z][A-Za-z]{3}$/.test(type);
    if (end > bytes.length || !known || (type === 'IEND' && !hasPixels)) throw new RangeError('A chunk is broken.');
    // Browsers ignore an orientation that comes after the pixels.
    const exif = type === 'eXIf' && !hasPixels && displayExif(bytes.subarray(offset + 8, end - 4));
    hasPixels ||= type === 'IDAT';
    if (exif) yield chunk('eXIf', exif);
    else yield KEPT.test(type) ? bytes.subarray(offset, end) : undefined;
    offset = end;
  }
}

function chunk(type: string, content: number[]): Uint8Array<ArrayBuffer> {
  const covered = [...bytesOfText(type), ...content];
  const bytes = Uint8Array.of(...bigEndian(content.length, 4), ...covered, 0, 0, 0, 0);
  viewOf(bytes).setInt32(bytes.length - 4, crc32(covered));
  return bytes;
}

function crc32(bytes: number[]): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}
