import { textAt, viewOf } from '../probe.js';

const ORIENTATION_TAG = 0x0112;

/** The orientation in a block of EXIF, from 1 to 8. It is 1 where there is none, or the block is broken. */
export function orientationIn(exif: Uint8Array): number {
  const view = viewOf(textAt(exif, 0, 4) === 'Exif' ? exif.subarray(6) : exif);
  try {
    const little = view.getUint8(0) === 0x49;
    const directory = view.getUint32(4, little);
    for (let index = 0; index < view.getUint16(directory, little); index++) {
      const entry = directory + 2 + 12 * index;
      const value = view.getUint16(entry + 8, little);
      if (view.getUint16(entry, little) === ORIENTATION_TAG && value >= 1 && value <= 8) return value;
    }
  } catch {
    // It points past its own end.
  }
  return 1;
}

/** EXIF that holds nothing but this orientation. */
export function exifWith(orientation: number): number[] {
  const header = [0x4d, 0x4d, 0, 42, 0, 0, 0, 8];
  const entry = [ORIENTATION_TAG >> 8, ORIENTATION_TAG & 0xff, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0];
  return [...header, 0, 1, ...entry, 0, 0, 0, 0];
}

export function bytesOfText(text: string): number[] {
  return [...text].map((character) => character.charCodeAt(0));
}
