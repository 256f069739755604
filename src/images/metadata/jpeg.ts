import { bigEndian, bytesOfText, textAt, viewOf } from '../bytes.js';
import { displayExif } from './exif.js';

const [START_OF_SCAN, END_OF_IMAGE, JFIF, EXIF, PROFILE, ADOBE] = [0xda, 0xd9, 0xe0, 0xe1, 0xe2, 0xee];
const SCANNED_AT_ONCE_BYTES = 2 ** 20;

/**
 * The parts of a JPEG that its pixels, colours and orientation need. What is appended after its end, such as a preview, a
 * depth map or a video, has metadata of its own and is left out. It yields now and then, so that its caller can pause.
 */
export function* cleanJpeg(
  bytes: Uint8Array<ArrayBuffer>,
  keepsProfile: boolean,
): Generator<Uint8Array<ArrayBuffer> | undefined> {
  const view = viewOf(bytes);
  let [oriented, scanned] = [false, false];
  yield bytes.subarray(0, 2);
  for (let offset = 2; ;) {
    if (view.getUint8(offset) !== 0xff) throw new RangeError('A marker is missing.');
    while (view.getUint8(offset + 1) === 0xff) if (++offset % SCANNED_AT_ONCE_BYTES === 0) yield;
    const marker = view.getUint8(offset + 1);
    if (marker === END_OF_IMAGE && scanned) return void (yield bytes.subarray(offset, offset + 2));
    let end = offset + 2 + view.getUint16(offset + 2);
    if (end < offset + 4 || end > bytes.length || marker < 0xc0 || (marker >= 0xd0 && marker <= END_OF_IMAGE)) {
      throw new RangeError('A segment is broken.');
    }
    const content = bytes.subarray(offset + 4, end);
    const startsWith = (text: string): boolean => textAt(content, 0, text.length) === text;
    if (marker === START_OF_SCAN) [end, scanned] = [yield* endOfScan(bytes, end), true];

    if (
      marker < JFIF ||
      (marker === PROFILE && keepsProfile && startsWith('ICC_PROFILE\0')) ||
      (marker === ADOBE && startsWith('Adobe'))
    ) {
      yield bytes.subarray(offset, end);
    } else if (marker === JFIF && startsWith('JFIF\0') && content.length >= 12) {
      // The two zeros are the size of its thumbnail.
      yield segment(JFIF, [...content.subarray(0, 12), 0, 0]);
    } else if (marker === EXIF && startsWith('Exif\0') && !oriented && !scanned) {
      const exif = displayExif(content);
      oriented = true;
      yield exif && segment(EXIF, [...bytesOfText('Exif\0\0'), ...exif]);
    } else yield;
    offset = end;
  }
}

/** Inside a scan, FF is followed only by 00 or by a restart marker. */
function* endOfScan(bytes: Uint8Array, start: number): Generator<undefined, number> {
  for (let offset = start, pausedAt = start; ; offset += 2) {
    offset = bytes.indexOf(0xff, offset);
    const next = offset < 0 ? undefined : bytes[offset + 1];
    if (next === undefined) throw new RangeError('The picture ends too early.');
    if (next && (next < 0xd0 || next > 0xd7)) return offset;
    if (offset - pausedAt < SCANNED_AT_ONCE_BYTES) continue;
    pausedAt = offset;
    yield;
  }
}

function segment(marker: number, content: number[]): Uint8Array<ArrayBuffer> {
  return Uint8Array.of(0xff, marker, ...bigEndian(content.length + 2, 2), ...content);
}
