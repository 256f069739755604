import { refusal } from '../refusal.js';

export type Range = [start: number, end: number];

/** A video has some 50 runs of samples a second at most, so this is a day of it. */
const MOST_RANGES = 2 ** 22;

/** The bytes of a file that are in use. A long video has too many ranges to spend an object on each. */
export class RangeSet {
  #starts = new Float64Array(64);
  #ends = new Float64Array(64);
  #count = 0;

  add(start: number, end: number): void {
    if (end <= start) return;
    if (this.#ends[this.#count - 1] === start) return void (this.#ends[this.#count - 1] = end);
    if (this.#count === MOST_RANGES) throw refusal('size');
    if (this.#count === this.#starts.length) [this.#starts, this.#ends] = [doubled(this.#starts), doubled(this.#ends)];
    this.#starts[this.#count] = start;
    this.#ends[this.#count++] = end;
  }

  /** The ranges in order, with those that touch or overlap as one. Which start had which end makes no difference to that. */
  *merged(): Generator<Range, undefined> {
    const starts = this.#starts.subarray(0, this.#count).sort();
    const ends = this.#ends.subarray(0, this.#count).sort();
    for (let first = 0, last = 0; last < starts.length; last++) {
      if (last + 1 < starts.length && starts[last + 1]! <= ends[last]!) continue;
      yield [starts[first]!, ends[last]!];
      first = last + 1;
    }
  }

  /** What is not in use of these areas, which are in order. Throws if anything outside them is. */
  *gapsIn(areas: Range[]): Generator<Range> {
    const used = this.merged();
    let next = used.next().value;
    for (const [start, end] of areas) {
      let offset = start;
      for (; next && next[0] >= start && next[1] <= end; next = used.next().value) {
        if (next[0] > offset) yield [offset, next[0]];
        offset = next[1];
      }
      if (end > offset) yield [offset, end];
    }
    if (next) throw new RangeError('Some data lies outside the boxes for data.');
  }
}

function doubled(numbers: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * numbers.length);
  larger.set(numbers);
  return larger;
}
