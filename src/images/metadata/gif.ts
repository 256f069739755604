import { textAt, viewOf, type Bytes } from '../bytes.js';
import { gifBlocks } from '../gif-blocks.js';

const [PLAIN_TEXT, CONTROL, APPLICATION] = [0x01, 0xf9, 0xff];
const LOOP = /^.(NETSCAPE2\.0|ANIMEXTS1\.0)$/s;
const PROFILE = /^.ICCRGBG1012$/s;

/** The parts of a GIF that its frames, their timing, its looping and its colours need. */
export function* cleanGif(bytes: Bytes): Generator<Bytes | undefined> {
  const view = viewOf(bytes);
  /** It applies to the next thing that is drawn, which may be text that is left out. */
  let control: Bytes | undefined;
  let hasFrames = false;
  for (const { kind, label, start, end } of gifBlocks(bytes)) {
    const block = bytes.subarray(start, end);
    const application = label === APPLICATION && block[2] === 11 ? textAt(block, 2, 12) : '';
    if (kind === 'frame') {
      yield control;
      hasFrames = true;
    }
    if (kind === 'frame' || label === PLAIN_TEXT) control = undefined;
    if (label === CONTROL) {
      if (block.length !== 8) throw new RangeError('A block is broken.');
      control = block;
    }
    if (kind !== 'extension' || PROFILE.test(application)) yield block;
    else if (LOOP.test(application) && block.length >= 19 && view.getUint16(start + 14) === 0x0301) {
      // Only the count of loops, since more data may follow it.
      yield Uint8Array.of(...block.subarray(0, 18), 0);
    } else yield;
  }
  if (!hasFrames) throw new RangeError('It has no picture.');
  yield Uint8Array.of(0x3b);
}
