import { bigEndian, bytesOfText, textAt, viewOf } from '../bytes.js';
import { displayExif } from './exif.js';

const PIXELS = /^(VP8 |VP8L|ANMF)$/;
const BESIDE_PIXELS = /^(ALPH|ANIM|ICCP)$/;
const [PROFILE_FLAG, EXIF_FLAG, XMP_FLAG] = [0x20, 0x08, 0x04];

/** The parts of a WebP that its pixels, colours and orientation need. The first two are filled in at the end. */
export function* cleanWebp(
  bytes: Uint8Array<ArrayBuffer>,
  keepsProfile: boolean,
): Generator<Uint8Array<ArrayBuffer> | undefined> {
  const view = viewOf(bytes);
  const fileEnd = 8 + view.getUint32(4, true);
  const header = bytes.slice(0, 12);
  let extended: Uint8Array<ArrayBuffer> | undefined;
  let exif: number[] | undefined;
  let [size, hasPixels] = [4, false];
  yield header;
  for (let offset = 12; offset < fileEnd;) {
    const type = textAt(bytes, offset, 4);
    const length = view.getUint32(offset + 4, true);
    const end = offset + 8 + length + (length % 2);
    if (end > Math.min(fileEnd, bytes.length)) throw new RangeError('A chunk is broken.');
    let kept = PIXELS.test(type) || BESIDE_PIXELS.test(type) ? bytes.subarray(offset, end) : undefined;
    if (type === 'VP8X' && offset === 12 && length === 10) kept = extended = bytes.slice(offset, end);
    if (type === 'ICCP' && !keepsProfile) kept = undefined;
    if (type === 'EXIF') exif = displayExif(bytes.subarray(offset + 8, end));
    hasPixels ||= PIXELS.test(type);
    size += kept?.length ?? 0;
    offset = end;
    yield kept;
  }
  if (!hasPixels) throw new RangeError('It has no picture.');
  if (extended) extended[8]! &= ~(EXIF_FLAG | XMP_FLAG | (keepsProfile ? 0 : PROFILE_FLAG));
  if (extended && exif) {
    extended[8]! |= EXIF_FLAG;
    size += 8 + exif.length;
    yield Uint8Array.of(...bytesOfText('EXIF'), ...bigEndian(exif.length, 4).reverse(), ...exif);
  }
  viewOf(header).setUint32(4, size, true);
}
