import { bytesOfText, joinBytes, textAt, type Bytes } from '../../bytes.js';
import { refusal } from '../refusal.js';
import { boxesIn, findBox, freeHeader, makeBox, requireBox, uintAt, type Box } from './box.js';
import { ItemData } from './item-data.js';
import { cleanProperties, itemInfos, itemLocations, itemReferences, type ItemReference } from './item-tables.js';
import type { Patch } from './patch.js';
import { prune } from './prune.js';
import type { RangeSet } from './ranges.js';

/** Coded pictures, and those that are derived from others. A JPEG is not among them, since it has metadata of its own. */
const PICTURE = /^(hvc1|lhv1|av01|avc1|vvc1|unci|grid|iovl|iden|tmap|sato)$/;
const KEPT_GROUP = /^(altr|ster|pymd)$/;

/** Whether a `meta` box at the top of a file holds its pictures, as in HEIC and AVIF, and not tags. */
export function holdsPictures(start: Uint8Array): boolean {
  return /hdlr.{8}pict/s.test(textAt(start, 0, 4096));
}

/**
 * Gives a `meta` box anew, with only the pictures and what says how to show them, padded to its old size. Notes where
 * their data lies, so that all other data can be zeroed.
 */
export async function cleanItems(original: Box, file: Blob, used: RangeSet, patch: Patch): Promise<Bytes> {
  const meta = { ...original, content: original.content.subarray(4) };
  const infos = itemInfos(requireBox(meta, 'iinf'));
  const locations = itemLocations(requireBox(meta, 'iloc'));
  const referenceBox = findBox(meta, 'iref');
  const references = referenceBox && itemReferences(referenceBox);
  const { content: primaryBox } = requireBox(meta, 'pitm');
  const idBytes = primaryBox[0] ? 4 : 2;
  const primary = uintAt(primaryBox, 4, idBytes);
  const data = new ItemData(file, findBox(meta, 'idat')?.content);
  for (const { entries } of [infos, locations]) {
    if (new Set(entries.map(({ id }) => id)).size < entries.length) throw new RangeError('Two items have the same id.');
  }

  const thumbnails = thumbnailItems(references?.entries ?? []);
  const pictures = infos.entries.filter(
    ({ id, type }) => PICTURE.test(type) && (id === primary || !thumbnails.has(id)),
  );
  const kept = new Set(pictures.map(({ id }) => id));
  const inputs = references?.entries.flatMap(({ type, from, to }) => (type === 'dimg' && kept.has(from) ? to : []));
  if (![primary, ...(inputs ?? [])].every((id) => kept.has(id))) throw refusal('format');
  data.keep(locations.entries, kept);

  const exifId = infos.entries.find(({ type }) => type === 'Exif')?.id;
  const exif = locations.entries.find(({ id }) => id === exifId);
  if (exif && (await data.reduceExif(exif, patch))) kept.add(exif.id);
  data.finish(used);

  const isKept = ({ id }: { id: number }): boolean => kept.has(id);
  const removed = new Set(infos.entries.filter((info) => !isKept(info)).map(({ id }) => id));
  const links = references?.entries
    .map((reference) => ({ ...reference, to: reference.to.filter((id) => kept.has(id)) }))
    .filter(({ from, to }) => kept.has(from) && to.length);
  const children = boxesIn(meta.content).flatMap((box) => {
    if (box.type === 'iinf') return infos.write(infos.entries.filter(isKept));
    if (box.type === 'iloc') return locations.write(locations.entries.filter(isKept));
    if (box.type === 'iref') return links?.length ? references!.write(links) : [];
    if (box.type === 'iprp') return cleanProperties(box, removed);
    if (box.type === 'pitm') return makeBox('pitm', primaryBox.subarray(0, 4 + idBytes));
    if (box.type === 'grpl') {
      const groups = boxesIn(box.content).filter(({ type }) => KEPT_GROUP.test(type));
      return groups.length ? makeBox('grpl', ...groups.map(({ bytes }) => bytes)) : [];
    }
    if (box.type === 'dinf') prune(box);
    return box.type === 'dinf' || box.type === 'idat' ? box.bytes : [];
  });
  return paddedMeta(children, original.bytes.length);
}

/** A thumbnail may show what has been cropped away since. Its transparency and its tiles are items too, and go with it. */
function thumbnailItems(references: ItemReference[]): Set<number> {
  const ofType = (wanted: string): ItemReference[] => references.filter(({ type }) => type === wanted);
  const items = new Set(ofType('thmb').map(({ from }) => from));
  for (const { from, to } of ofType('auxl')) if (to.length && to.every((id) => items.has(id))) items.add(from);
  const inputsOf = (ofThumbnails: boolean): number[] =>
    ofType('dimg').flatMap(({ from, to }) => (items.has(from) === ofThumbnails ? to : []));
  const needed = new Set(inputsOf(false));
  for (const id of inputsOf(true)) if (!needed.has(id)) items.add(id);
  return items;
}

function paddedMeta(children: Bytes[], size: number): Bytes {
  const withName = (nameBytes: number): Bytes => {
    const handler = makeBox('hdlr', new Uint8Array(8), bytesOfText('pict'), new Uint8Array(12 + nameBytes));
    return makeBox('meta', [0, 0, 0, 0], handler, ...children);
  };
  const room = size - withName(0).length;
  if (room < 0) throw new RangeError('The handler is broken.');
  // Less than a box's header cannot be a `free` box, so the handler's empty name takes it up.
  return room > 8 ? joinBytes([withName(1), freeHeader(room - 1)]) : withName(room);
}
