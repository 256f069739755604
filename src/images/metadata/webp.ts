import { textAt, viewOf } from '../probe.js';
import { bytesOfText, exifWith, orientationIn } from './orientation.js';

const PIXELS = /^(VP8 |VP8L|ANMF)$/;
const BESIDE_PIXELS = /^(ALPH|ANIM|ICCP)$/;
const [EXIF_FLAG, XMP_FLAG] = [0x08, 0x04];

/** The parts of a WebP that its pixels, colours and orientation need. The first two are filled in at the end. */
export function* cleanWebp(bytes: Uint8Array<ArrayBuffer>): Generator<Uint8Array<ArrayBuffer> | undefined> {
  const view = viewOf(bytes);
  const fileEnd = 8 + view.getUint32(4, true);
  const header = bytes.slice(0, 12);
  let extended: Uint8Array<ArrayBuffer> | undefined;
  let [size, orientation, hasPixels] = [4, 1, false];
  yield header;
  for (let offset = 12; offset < fileEnd;) {
    const type = textAt(bytes, offset, 4);
    const length = view.getUint32(offset + 4, true);
    const end = offset + 8 + length + (length % 2);
    if (end > Math.min(fileEnd, bytes.length)) throw new RangeError('A chunk is broken.');
    let kept = PIXELS.test(type) || BESIDE_PIXELS.test(type) ? bytes.subarray(offset, end) : undefined;
    if (type === 'VP8X' && offset === 12 && length === 10) kept = extended = bytes.slice(offset, end);
    if (type === 'EXIF') orientation = orientationIn(bytes.subarray(offset + 8, end));
    hasPixels ||= PIXELS.test(type);
    size += kept?.length ?? 0;
    offset = end;
    yield kept;
  }
  if (!hasPixels) throw new RangeError('It has no picture.');
  if (extended) extended[8]! &= ~(EXIF_FLAG | XMP_FLAG);
  if (extended && orientation > 1) {
    const exif = exifWith(orientation);
    extended[8]! |= EXIF_FLAG;
    size += 8 + exif.length;
    yield Uint8Array.of(...bytesOfText('EXIF'), exif.length, 0, 0, 0, ...exif);
  }
  viewOf(header).setUint32(4, size, true);
}
