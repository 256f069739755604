import { blank, childrenOf, Cursor, requireBox, type Box } from './box.js';
import type { Track } from './movie.js';
import { prune } from './prune.js';
import type { RangeSet } from './ranges.js';

/** The flags of `tfhd` and of `trun`, each of which says that a field is there. */
const HEADER = { baseOffset: 0x1, description: 0x2, duration: 0x8, size: 0x10 };
const RUN = { offset: 0x1, firstFlags: 0x4, duration: 0x100, size: 0x200, flags: 0x400, delay: 0x800 };
const BASE_IS_FRAGMENT = 0x20000;

/** Cleans in place a `moof` box that stands at `start`, and notes where the samples of the remaining tracks lie. */
export function cleanFragment(fragment: Box, start: number, tracks: Map<number, Track>, used: RangeSet): void {
  let offset = start;
  let hasRemoved = false;
  for (const part of childrenOf(fragment, 'traf')) {
    const header = new Cursor(requireBox(part, 'tfhd').content);
    const flags = header.uint(4);
    const track = tracks.get(header.uint(4));
    if (!track) throw new RangeError('A fragment belongs to no track.');
    const followsLast = !(flags & (HEADER.baseOffset | BASE_IS_FRAGMENT));
    if (followsLast && hasRemoved) throw new RangeError('A fragment counts from one that is removed.');
    const base = flags & HEADER.baseOffset ? header.uint(8) : followsLast ? offset : start;
    header.offset += fieldBytes(flags, HEADER.description, HEADER.duration);
    const sampleBytes = flags & HEADER.size ? header.uint(4) : track.defaultSampleBytes;
    offset = base;
    for (const { content } of childrenOf(part, 'trun')) {
      const run = readRun(new Cursor(content), sampleBytes);
      if (run.offset !== undefined) offset = base + run.offset;
      track.firstChunk ??= [offset, offset + run.bytes];
      if (track.kind !== 'removed') used.add(offset, offset + run.bytes);
      offset += run.bytes;
    }
    if (track.kind !== 'removed') continue;
    blank(part.bytes);
    hasRemoved = true;
  }
  prune(fragment);
}

function fieldBytes(flags: number, ...fields: number[]): number {
  return 4 * fields.filter((field) => flags & field).length;
}

function readRun(cursor: Cursor, sampleBytes: number): { offset?: number; bytes: number } {
  const flags = cursor.uint(4);
  const count = cursor.uint(4);
  // The offset is signed.
  const offset = flags & RUN.offset ? cursor.uint(4) | 0 : undefined;
  if (!(flags & RUN.size)) return { offset, bytes: count * sampleBytes };
  const otherBytes = fieldBytes(flags, RUN.duration, RUN.flags, RUN.delay);
  let bytes = 0;
  cursor.offset += fieldBytes(flags, RUN.firstFlags, RUN.duration);
  for (let index = 0; index < count; index++, cursor.offset += otherBytes) bytes += cursor.uint(4);
  return { offset, bytes };
}
