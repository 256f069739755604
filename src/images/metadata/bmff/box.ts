import { bigEndian, bytesOfText, joinBytes, textAt, viewOf, type Bytes } from '../../bytes.js';

/** The longest header: a size of 1, the type, and then the size in 64 bits. */
export const LONG_HEADER_BYTES = 16;
/** No real box comes near this many children. */
const MOST_CHILDREN = 20_000;

export interface BoxHeader {
  type: string;
  size: number;
  headerBytes: number;
}

/** A box in memory. Both arrays are views, so what is written to them changes the parent too. */
export interface Box {
  type: string;
  bytes: Bytes;
  content: Bytes;
}

/** Reads big-endian numbers one after another, and throws a `RangeError` at the end of the bytes. */
export class Cursor {
  readonly #view: DataView;

  constructor(
    bytes: Uint8Array,
    public offset = 0,
  ) {
    this.#view = viewOf(bytes);
  }

  uint(length: number): number {
    let value = 0;
    for (let left = length; left > 0; left--) value = value * 256 + this.#view.getUint8(this.offset++);
    return value;
  }
}

export function uintAt(bytes: Uint8Array, offset: number, length = 4): number {
  return new Cursor(bytes, offset).uint(length);
}

/** The header at the start of these bytes, unless they begin no box that fits into `room`. */
export function headerOf(bytes: Uint8Array, room: number): BoxHeader | undefined {
  if (bytes.length < 8) return;
  const stated = uintAt(bytes, 0);
  const headerBytes = stated === 1 ? LONG_HEADER_BYTES : 8;
  if (bytes.length < headerBytes) return;
  // A size of 0 means all that is left.
  const size = stated === 1 ? uintAt(bytes, 8, 8) : stated || room;
  return size >= headerBytes && size <= room ? { type: textAt(bytes, 4, 4), size, headerBytes } : undefined;
}

/** The boxes that fill these bytes. QuickTime may end a list with a few zeros. */
export function boxesIn(content: Bytes): Box[] {
  const boxes: Box[] = [];
  for (let rest = content; rest.some(Boolean);) {
    const header = headerOf(rest, rest.length);
    if (!header || boxes.length === MOST_CHILDREN) throw new RangeError('A box is broken.');
    const { type, size, headerBytes } = header;
    boxes.push({ type, bytes: rest.subarray(0, size), content: rest.subarray(headerBytes, size) });
    rest = rest.subarray(size);
  }
  return boxes;
}

export function childrenOf({ content }: Box, type: string): Box[] {
  return boxesIn(content).filter((child) => child.type === type);
}

/** The box at the end of this path. Readers would disagree on which of two counts, so two are taken for damage. */
export function findBox(parent: Box | undefined, ...path: string[]): Box | undefined {
  let box = parent;
  for (const type of path) {
    const found = box ? childrenOf(box, type) : [];
    if (found.length > 1) throw new RangeError(`There are several "${type}" boxes.`);
    [box] = found;
  }
  return box;
}

export function requireBox(parent: Box, ...path: string[]): Box {
  const box = findBox(parent, ...path);
  if (!box) throw new RangeError(`The "${path.at(-1)}" box is missing.`);
  return box;
}

export function makeBox(type: string, ...content: ArrayLike<number>[]): Bytes {
  const joined = joinBytes(content);
  return joinBytes([bigEndian(8 + joined.length, 4), bytesOfText(type), joined]);
}

/** The header of a `free` box, which readers skip. */
export function freeHeader(size: number): Bytes {
  const type = bytesOfText('free');
  return joinBytes(size < 2 ** 32 ? [bigEndian(size, 4), type] : [bigEndian(1, 4), type, bigEndian(size, 8)]);
}

/** Turns these bytes into an empty `free` box, so that all that follows keeps its offset. */
export function blank(bytes: Bytes): void {
  bytes.fill(0).set(freeHeader(bytes.length));
}
