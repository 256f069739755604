import { bytesOfText, joinBytes, readBytes, type Bytes } from '../../bytes.js';
import { displayExif } from '../exif.js';
import { refusal } from '../refusal.js';
import { uintAt } from './box.js';
import type { ItemLocation } from './item-tables.js';
import type { Patch } from './patch.js';
import { RangeSet, type Range } from './ranges.js';

const MOST_EXIF_BYTES = 2 ** 20;
/** Real EXIF is in one piece, or in a few. Each takes a read. */
const MOST_EXIF_EXTENTS = 64;
const EXIF_PREFIX = [0, 0, 0, 6, ...bytesOfText('Exif\0\0')];

/** The data of the items, which lies in the file or in the `idat` box. */
export class ItemData {
  readonly #used = { file: new RangeSet(), idat: new RangeSet() };
  readonly #file: Blob;
  readonly #idat: Bytes;

  constructor(file: Blob, idat: Bytes = new Uint8Array()) {
    this.#file = file;
    this.#idat = idat;
  }

  /** Throws if a picture shares bytes with what is to be removed. */
  keep(locations: ItemLocation[], kept: Set<number>): void {
    if (locations.some(({ id, source }) => kept.has(id) && source === 'elsewhere')) throw refusal('format');
    for (const source of ['file', 'idat'] as const) {
      const here = locations.filter((location) => location.source === source);
      const rangesOf = (areKept: boolean): Range[] =>
        here.filter(({ id }) => kept.has(id) === areKept).flatMap((location) => this.#rangesOf(location));
      for (const range of rangesOf(true)) this.#used[source].add(...range);
      const others = new RangeSet();
      for (const range of rangesOf(false)) others.add(...range);
      if (overlap([...this.#used[source].merged(), ...others.merged()])) throw new RangeError('Items overlap.');
    }
  }

  /** Overwrites EXIF with the part that says how to show the picture. Returns whether there is any. */
  async reduceExif(location: ItemLocation, patch: Patch): Promise<boolean> {
    const { source, extents } = location;
    const ranges = this.#rangesOf(location);
    const length = ranges.reduce((sum, [start, end]) => sum + end - start, 0);
    const isPlain = extents.length <= MOST_EXIF_EXTENTS && extents.every((extent) => extent.length) && !overlap(ranges);
    if (source === 'elsewhere' || !isPlain || length > MOST_EXIF_BYTES) return false;
    const read = async (range: Range): Promise<Bytes> =>
      source === 'file' ? readBytes(this.#file, ...range) : this.#idat.subarray(...range);
    const old = joinBytes(await Promise.all(ranges.map(read)));
    // It begins with the offset of its TIFF header.
    const exif = old.length === length && length > 4 && displayExif(old.subarray(4 + uintAt(old, 0)));
    if (!exif || 4 + exif.length > length) return false;
    const prefix = EXIF_PREFIX.length + exif.length > length ? [0, 0, 0, 0] : EXIF_PREFIX;
    let rest = joinBytes([prefix, exif]);
    for (const [start, end] of ranges) {
      const piece = rest.subarray(0, end - start);
      rest = rest.subarray(end - start);
      if (source === 'file') patch.overwrite(start, end, piece);
      else this.#idat.fill(0, start, end).set(piece, start);
      this.#used[source].add(start, end);
    }
    return true;
  }

  /** Zeroes the rest of the `idat` box, and passes on what is in use of the file. */
  finish(usedOfFile: RangeSet): void {
    for (const gap of this.#used.idat.gapsIn([[0, this.#idat.length]])) this.#idat.fill(0, ...gap);
    for (const range of this.#used.file.merged()) usedOfFile.add(...range);
  }

  #rangesOf({ source, extents }: ItemLocation): Range[] {
    const size = source === 'file' ? this.#file.size : this.#idat.length;
    return extents.map(({ offset, length }) => [offset, length ? offset + length : size]);
  }
}

function overlap(ranges: Range[]): boolean {
  const sorted = [...ranges].sort(([one], [other]) => one - other);
  return sorted.some(([start], index) => index > 0 && start < sorted[index - 1]![1]);
}
