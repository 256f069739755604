import { viewOf } from '../../bytes.js';
import { refusal } from '../refusal.js';
import { findBox, requireBox, uintAt, type Box } from './box.js';
import type { Range } from './ranges.js';
import { sampleEntries, soundSampleBytes } from './sample-entries.js';

/** Where a track's samples lie in the file, by its sample table. Each loop ends with its table, whatever the counts claim. */
export function* chunksOf(sampleTable: Box, isSound: boolean): Generator<Range> {
  const wide = findBox(sampleTable, 'co64');
  const offsets = viewOf((wide ?? requireBox(sampleTable, 'stco')).content);
  const runs = viewOf(requireBox(sampleTable, 'stsc').content);
  if (offsets.getUint32(4) && !runs.getUint32(4)) throw new RangeError('The chunks have no samples.');
  const take = sampleSizes(sampleTable, isSound);
  for (let chunk = 0, run = 0; chunk < offsets.getUint32(4); chunk++) {
    // Each run names its first chunk, counted from 1.
    while (run + 1 < runs.getUint32(4) && runs.getUint32(20 + 12 * run) <= chunk + 1) run++;
    const start = wide ? Number(offsets.getBigUint64(8 + 8 * chunk)) : offsets.getUint32(8 + 4 * chunk);
    yield [start, start + take(runs.getUint32(12 + 12 * run))];
  }
}

/** Gives a function that adds up the sizes of the next so many samples. */
function sampleSizes(sampleTable: Box, isSound: boolean): (count: number) => number {
  const compact = findBox(sampleTable, 'stz2');
  const { content } = compact ?? requireBox(sampleTable, 'stsz');
  const view = viewOf(content);
  const total = uintAt(content, 8);
  const bits = compact ? view.getUint8(7) : 32;
  if (![4, 8, 16, 32].includes(bits)) throw new RangeError('The sizes of the samples are broken.');
  let constant = compact ? 0 : uintAt(content, 4);
  if (constant === 1 && isSound) {
    const [entry] = sampleEntries(sampleTable);
    constant = (entry && soundSampleBytes(entry)) ?? 0;
    if (!constant || !Number.isFinite(constant)) throw refusal('format');
  }
  const sizeOf = (index: number): number => {
    if (bits === 32) return view.getUint32(12 + 4 * index);
    if (bits === 16) return view.getUint16(12 + 2 * index);
    return bits === 8 ? view.getUint8(12 + index) : (view.getUint8(12 + (index >> 1)) >> (index % 2 ? 0 : 4)) & 15;
  };
  let next = 0;
  return (count) => {
    if (constant) return Math.ceil(count * constant);
    let bytes = 0;
    for (const end = Math.min(total, next + count); next < end; next++) bytes += sizeOf(next);
    return bytes;
  };
}
