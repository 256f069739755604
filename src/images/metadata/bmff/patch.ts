import { forEachInSlices } from '../../../platform/next-task.js';
import type { Bytes } from '../../bytes.js';
import { refusal } from '../refusal.js';

const MOST_EDITS = 200_000;
const MOST_WRITTEN_BYTES = 128e6;
const ZEROS_BYTES = 2 ** 20;
/** Putting a Blob together takes a while for each part, and cannot be paused. */
const PARTS_AT_ONCE = 200;

interface Edit {
  start: number;
  end: number;
  /** What the range begins with. The rest of it is zeros. */
  bytes?: Bytes;
}

/** Changes to a file that move nothing. They do not overlap. The rest of the file is never read. */
export class Patch {
  readonly #edits: Edit[] = [];
  #writtenBytes = 0;

  overwrite(start: number, end: number, bytes?: Bytes): void {
    this.#writtenBytes += bytes?.length ?? 0;
    if (this.#edits.push({ start, end, bytes }) > MOST_EDITS || this.#writtenBytes > MOST_WRITTEN_BYTES) {
      throw refusal('size');
    }
  }

  /** The changed file up to `size`. */
  async apply(file: Blob, size: number): Promise<BlobPart[]> {
    const groups: Blob[] = [];
    const parts: BlobPart[] = [];
    await forEachInSlices(this.#parts(file, size), (part) => {
      if (parts.push(part) === PARTS_AT_ONCE) groups.push(new Blob(parts.splice(0)));
    });
    return [...groups, ...parts];
  }

  *#parts(file: Blob, size: number): Generator<BlobPart> {
    // Slices of one Blob share its memory, however long the gaps are.
    const zeros = new Blob([new Uint8Array(Math.min(size, ZEROS_BYTES))]);
    let offset = 0;
    for (const { start, end, bytes } of this.#edits.sort((one, other) => one.start - other.start)) {
      if (start >= size) break;
      if (start > offset) yield file.slice(offset, start);
      if (bytes) yield bytes;
      for (let left = end - start - (bytes?.length ?? 0); left > 0; left -= ZEROS_BYTES) yield zeros.slice(0, left);
      offset = end;
    }
    if (size > offset) yield file.slice(offset, size);
  }
}
