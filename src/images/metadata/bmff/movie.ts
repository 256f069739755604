import { joinBytes, textAt, type Bytes } from '../../bytes.js';
import { refusal } from '../refusal.js';
import { blank, boxesIn, childrenOf, findBox, makeBox, requireBox, uintAt, type Box } from './box.js';
import { chunksOf } from './chunks.js';
import { prune } from './prune.js';
import type { Range, RangeSet } from './ranges.js';
import { cleanSampleEntry, sampleEntries } from './sample-entries.js';

const MOST_TRACKS = 256;
const VISUAL_HANDLER = /^(vide|pict|auxv)$/;
const PLACE_KEY = /location|loci$|gps|gnss|6709|latitude|longitude|\xa9xyz/i;
const APPLE_KEY = /^mdtacom\.apple\./;

export interface Track {
  kind: 'visual' | 'sound' | 'data' | 'removed';
  /** The size of a fragment's samples, where the fragment gives none. */
  defaultSampleBytes: number;
  /** Where its first frames lie. */
  firstChunk?: Range;
}

/** Cleans a `moov` box in place, and notes where the samples of the remaining tracks lie. Gives the tracks by their ids. */
export function cleanMovie(movie: Box, used: RangeSet): Map<number, Track> {
  if (findBox(movie, 'cmov')) throw refusal('format');
  const boxes = childrenOf(movie, 'trak');
  if (boxes.length > MOST_TRACKS) throw refusal('size');
  const chapters = new Set(boxes.flatMap((box) => referencesOf(box).filter(isChapters).flatMap(idsIn)));
  const tracks = new Map<number, Track>();
  for (const box of boxes) {
    const { content: header } = requireBox(box, 'tkhd');
    const id = uintAt(header, header[0] ? 20 : 12);
    if (tracks.has(id)) throw new RangeError('Two tracks have the same id.');
    tracks.set(id, cleanTrack(box, chapters.has(id), used));
  }
  for (const box of childrenOf(movie, 'trak')) dropBrokenReferences(box, tracks);
  const extension = findBox(movie, 'mvex');
  for (const { content, bytes } of extension ? childrenOf(extension, 'trex') : []) {
    const track = tracks.get(uintAt(content, 4));
    if (track) track.defaultSampleBytes = uintAt(content, 16);
    if (track?.kind === 'removed') blank(bytes);
  }
  prune(movie);
  return tracks;
}

function cleanTrack(box: Box, holdsChapters: boolean, used: RangeSet): Track {
  const handler = textAt(requireBox(box, 'mdia', 'hdlr').content, 8, 4);
  const sampleTable = requireBox(box, 'mdia', 'minf', 'stbl');
  const entries = sampleEntries(sampleTable);
  const kind = kindOf(handler, entries, holdsChapters);
  const track: Track = { kind, defaultSampleBytes: 0 };
  if (kind === 'removed') {
    blank(box.bytes);
    return track;
  }
  for (const entry of entries) {
    // What decrypts the samples lies among them, and would be lost.
    if (/^(enc|drm)/.test(entry.type)) throw refusal('format');
    if (kind !== 'data') cleanSampleEntry(entry, kind === 'sound');
    // After its fields, a timecode may name its reel.
    if (entry.type === 'tmcd') entry.content.fill(0, 26);
  }
  for (const chunk of chunksOf(sampleTable, kind === 'sound')) {
    track.firstChunk ??= chunk;
    used.add(...chunk);
  }
  return track;
}

/**
 * What a device adds for its own use can go unnoticed. Subtitles and telemetry are where drones, dashcams and action cameras
 * put the route. They are also part of what the person recorded, so such a file is refused, and not sent without them.
 */
function kindOf(handler: string, entries: Box[], holdsChapters: boolean): Track['kind'] {
  const areAll = (codec: string): boolean => entries.every(({ type }) => type === codec);
  if (entries.some(({ type }) => /^(gpmd|camm|rtmd|djmd|tx3g|text)$/.test(type)) && !holdsChapters)
    throw refusal('track');
  if (handler === 'soun') return 'sound';
  if (holdsChapters && !/^(avc|hvc|hev|av01)/.test(entries[0]?.type ?? '')) return 'removed';
  if (VISUAL_HANDLER.test(handler)) return 'visual';
  if (areAll('tmcd')) return 'data';
  if (areAll('mebx')) {
    const keys = entries.flatMap(keysOf);
    if (keys.some((key) => PLACE_KEY.test(key))) throw refusal('track');
    // An iPhone's own keys tell of orientation, light and faces, and its players use them.
    return keys.length && keys.every((key) => APPLE_KEY.test(key)) ? 'data' : 'removed';
  }
  // Android's notes on motion, and what MPEG-4 has for streaming.
  if (areAll('mett') || /^(hint|odsm|sdsm)$/.test(handler)) return 'removed';
  throw refusal('track');
}

/** The keys of a track of timed metadata, each after its namespace. A track whose keys cannot be read has none, and is removed. */
function keysOf(entry: Box): string[] {
  try {
    const table = findBox({ ...entry, content: entry.content.subarray(8) }, 'keys');
    const declarations = table ? boxesIn(table.content).flatMap((key) => childrenOf(key, 'keyd')) : [];
    return declarations.map(({ content }) => textAt(content, 0, 256));
  } catch {
    return [];
  }
}

function referencesOf(track: Box): Box[] {
  return childrenOf(track, 'tref').flatMap(({ content }) => boxesIn(content));
}

function isChapters({ type }: Box): boolean {
  return type === 'chap';
}

function idsIn({ content }: Box): number[] {
  return Array.from({ length: Math.min(MOST_TRACKS, content.length >> 2) }, (_, index) => uintAt(content, 4 * index));
}

/** Players complain of a reference to a track that is gone. */
function dropBrokenReferences(track: Box, tracks: Map<number, Track>): void {
  const list = findBox(track, 'tref');
  if (!list) return;
  const all = referencesOf(track);
  const remains = (id: number): boolean => tracks.has(id) && tracks.get(id)!.kind !== 'removed';
  const kept: Bytes[] = all.filter((reference) => idsIn(reference).every(remains)).map(({ bytes }) => bytes);
  if (kept.length === all.length) return;
  const shorter = kept.length ? makeBox('tref', ...kept) : joinBytes([]);
  list.bytes.set(shorter);
  blank(list.bytes.subarray(shorter.length));
}
