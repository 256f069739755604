import { viewOf } from './bytes.js';

const [EXTENSION, FRAME, TRAILER] = [0x21, 0x2c, 0x3b];

export interface GifBlock {
  kind: 'header' | 'extension' | 'frame';
  /** Which extension it is. */
  label?: number;
  start: number;
  end: number;
}

function paletteBytes(flags: number): number {
  return flags & 0x80 ? 3 << ((flags & 7) + 1) : 0;
}

/** The blocks of a GIF up to its trailer, which some writers leave out. Throws a `RangeError` at a broken one. */
export function* gifBlocks(bytes: Uint8Array): Generator<GifBlock> {
  const view = viewOf(bytes);
  let end = 13 + paletteBytes(view.getUint8(10));
  yield { kind: 'header', start: 0, end };
  while (end !== bytes.length && view.getUint8(end) !== TRAILER) {
    const start = end;
    const isFrame = bytes[start] === FRAME;
    if (!isFrame && bytes[start] !== EXTENSION) throw new RangeError('A block is broken.');
    end += isFrame ? 11 + paletteBytes(view.getUint8(start + 9)) : 2;
    while (view.getUint8(end)) end += bytes[end]! + 1;
    end++;
    yield isFrame ? { kind: 'frame', start, end } : { kind: 'extension', label: bytes[start + 1], start, end };
  }
}
