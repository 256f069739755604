import { textAt } from '../../bytes.js';
import { blank, boxesIn, headerOf, requireBox, uintAt, type Box } from './box.js';

const VISUAL_FIELDS_BYTES = 78;
/** By the version of a sound's description. */
const SOUND_FIELDS_BYTES = [28, 44, 64];
/** Codecs bring boxes of their own, so here the unwanted ones are listed, and not the needed ones. */
const METADATA = /^(uuid|udta|meta|free|skip|loci|XMP_|\xa9...)$/s;
/** The bytes of one channel's sample, where the description does not give them. */
const SAMPLE_BYTES = new Map(Object.entries({ ulaw: 1, alaw: 1, in24: 3, in32: 4, fl32: 4, fl64: 8, ima4: 34 / 64 }));

/** The descriptions of a track's samples. The type of each names its codec. */
export function sampleEntries(sampleTable: Box): Box[] {
  return boxesIn(requireBox(sampleTable, 'stsd').content.subarray(8));
}

export function cleanSampleEntry({ content }: Box, isSound: boolean): void {
  // MP4's own version 1 adds no fields, but QuickTime's does.
  const fieldsBytes = !isSound
    ? VISUAL_FIELDS_BYTES
    : startsBox(content, 28)
      ? 28
      : SOUND_FIELDS_BYTES[uintAt(content, 8, 2)];
  let rest = content.subarray(fieldsBytes ?? content.length);
  // Old codecs keep data here that is no box, so what cannot be read is left alone.
  for (let header; (header = headerOf(rest, rest.length)); rest = rest.subarray(header.size)) {
    if (METADATA.test(header.type)) blank(rest.subarray(0, header.size));
  }
}

function startsBox(content: Uint8Array, offset: number): boolean {
  return /^\0\0..[ -~]{4}/s.test(textAt(content, offset, 8));
}

/** QuickTime gives uncompressed sound a sample size of 1. This is the real one, if it can be told. */
export function soundSampleBytes({ type, content }: Box): number | undefined {
  const version = uintAt(content, 8, 2);
  if (version === 1) return uintAt(content, 36) / uintAt(content, 28);
  if (version === 2) return uintAt(content, 56) / uintAt(content, 60);
  const bytes = /^(raw |twos|sowt|NONE|ipcm|\0{4})$/.test(type) ? uintAt(content, 18, 2) / 8 : SAMPLE_BYTES.get(type);
  return bytes && bytes * uintAt(content, 16, 2);
}
