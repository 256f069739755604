import { forEachInSlices } from '../../../platform/next-task.js';
import { readBytes, textAt, type Bytes } from '../../bytes.js';
import { refusal } from '../refusal.js';
import { freeHeader, headerOf, LONG_HEADER_BYTES, type Box, type BoxHeader } from './box.js';
import { cleanFragment } from './fragment.js';
import { cleanItems, holdsPictures } from './items.js';
import { cleanMovie, type Track } from './movie.js';
import { Patch } from './patch.js';
import { prune } from './prune.js';
import { RangeSet, type Range } from './ranges.js';

/** The index of an hour of video takes some 3 MB. */
const MOST_BOX_BYTES = 64e6;
const MOST_BOXES = 400_000;
/** Enough for a fragment's index and the header after it, so that one read serves both. */
const WINDOW_BYTES = 16_384;
const BRANDS = /^[ -~]{4}.{4}([ -~\0]{4}){0,64}$/s;
/** Frames that are whole pictures, each with its own metadata, or that have a camcorder's or a GPS receiver's notes. */
const FRAMES_WITH_METADATA =
  /^(\xff\xd8\xff|\x89PNG|II\*\0|MM\0\*|\0\0\0.jP {2})|\x9afMDPM|Exif\0\0|<x:xmpmeta|\$G[NP](RMC|GGA),/s;

/**
 * Cleans a file of ISO base media boxes: HEIC, AVIF, MP4, MOV or 3GP. It keeps only what is known to be needed. Other boxes
 * become `free` ones, and data that no remaining track or picture uses becomes zeros, so no offset changes. Whatever follows
 * the last needed box is cut off.
 */
export async function cleanBoxes(file: Blob): Promise<BlobPart[]> {
  const read = windowedReader(file);
  const patch = new Patch();
  const used = new RangeSet();
  const dataAreas: Range[] = [];
  const seen = new Set<string>();
  let tracks = new Map<number, Track>();
  let size = 0;

  for await (const { type, start, end, headerBytes } of topBoxes(file, read)) {
    const load = async (): Promise<Box> => {
      if (end - start > MOST_BOX_BYTES) throw refusal('size');
      const bytes = await read(start, end);
      return { type, bytes, content: bytes.subarray(headerBytes) };
    };
    if (type === 'mdat') dataAreas.push([start + headerBytes, end]);
    else if (type === 'ftyp') {
      if (!BRANDS.test(textAt((await load()).content, 0, 512))) throw new RangeError('The brands are broken.');
    } else if (type === 'moov' && !seen.has(type)) {
      const movie = await load();
      tracks = cleanMovie(movie, used);
      patch.overwrite(start, end, movie.bytes);
    } else if (type === 'meta' && !seen.has(type) && holdsPictures(await read(start, Math.min(end, start + 4096)))) {
      patch.overwrite(start, end, await cleanItems(await load(), file, used, patch));
    } else if (type === 'moof' || type === 'sidx' || type === 'mfra') {
      const box = await load();
      const before = box.bytes.slice();
      if (type === 'moof') cleanFragment(box, start, tracks, used);
      else prune(box);
      // There may be thousands, and those that are as they were need not split the file.
      if (box.bytes.some((byte, index) => byte !== before[index])) patch.overwrite(start, end, box.bytes);
    } else {
      patch.overwrite(start, end, freeHeader(end - start));
      continue;
    }
    seen.add(type);
    size = end;
  }

  const hasMedia = [...tracks.values()].some(({ kind }) => kind === 'visual' || kind === 'sound');
  if (!hasMedia && !seen.has('meta')) throw new RangeError('It has no picture and no sound.');
  for (const { kind, firstChunk: [start, end] = [0, 0] } of tracks.values()) {
    const frame = kind === 'visual' && (await read(start, Math.min(end, start + WINDOW_BYTES)));
    if (frame && FRAMES_WITH_METADATA.test(textAt(frame, 0, WINDOW_BYTES))) throw refusal('track');
  }
  await forEachInSlices(used.gapsIn(dataAreas), (gap) => patch.overwrite(...gap));
  return patch.apply(file, size);
}

/** Gives bytes of its own, which may be changed. */
type Reader = (start: number, end: number) => Promise<Bytes>;

function windowedReader(file: Blob): Reader {
  let [windowStart, bytes] = [0, new Uint8Array()];
  return async (start, end) => {
    if (start < 0) throw new RangeError('Some data lies before the file.');
    if (end - start > WINDOW_BYTES) return readBytes(file, start, end);
    if (start < windowStart || end > windowStart + bytes.length) {
      [windowStart, bytes] = [start, await readBytes(file, start, start + WINDOW_BYTES)];
    }
    return bytes.slice(start - windowStart, end - windowStart);
  };
}

/** Ends at what is no box, or begins another file: phones append their own notes, and a motion photo's video. */
async function* topBoxes(file: Blob, read: Reader): AsyncGenerator<BoxHeader & { start: number; end: number }> {
  for (let start = 0, count = 0, hasBegun = false; start < file.size; count++) {
    if (count === MOST_BOXES) throw refusal('size');
    const bytes = await read(start, Math.min(file.size, start + LONG_HEADER_BYTES));
    const header = headerOf(bytes, file.size - start);
    if (!header && /^(moov|moof|mdat)$/.test(textAt(bytes, 4, 4))) throw new RangeError('The file ends too early.');
    if (!header || (header.type === 'ftyp' && hasBegun)) return;
    hasBegun ||= /^(ftyp|moov|mdat)$/.test(header.type);
    yield { ...header, start, end: start + header.size };
    start += header.size;
  }
}
