import { bigEndian, textAt, type Bytes } from '../../bytes.js';
import { refusal } from '../refusal.js';
import { boxesIn, childrenOf, Cursor, makeBox, requireBox, uintAt, type Box } from './box.js';

/** A picture in tiles has some hundreds. */
const MOST_ENTRIES = 100_000;
/** What decoding and showing a picture need. Others, such as `udes`, may name a place. */
const KEPT_PROPERTY =
  /^(hvcC|av1C|avcC|vvcC|lhvC|uncC|cmpd|cmpC|icef|ispe|pixi|pasp|colr|irot|imir|clap|iscl|rloc|auxC|clli|mdcv|cclv|amve|reve|ndwt|a1op|a1lx|lsel|oinf|tols|cmin|cmex)$/;
const DESCRIPTIVE_PROPERTY = /^(udes|altt|crtt|mdft|uuid|free|skip)$/;

/** One of the tables of a HEIF file's `meta` box: its entries, and how to write it with fewer. */
export interface Table<Entry> {
  entries: Entry[];
  write(entries: Entry[]): Bytes;
}

export interface ItemInfo {
  id: number;
  type: string;
  /** Its entry, without its name. */
  bytes: Bytes;
}

export interface ItemLocation {
  id: number;
  /** `elsewhere` is another item or another file. */
  source: 'file' | 'idat' | 'elsewhere';
  /** A length of 0 means all that is left. */
  extents: { offset: number; length: number }[];
  bytes: Bytes;
}

export interface ItemReference {
  type: string;
  from: number;
  to: number[];
}

/** Throws once a table has claimed more entries than any real one has. Some take no bytes, so its end is no limit. */
function entryBudget(): (count: number) => { length: number } {
  let left = MOST_ENTRIES;
  return (length) => {
    if ((left -= length) < 0) throw new RangeError('A table has too many entries.');
    return { length };
  };
}

export function itemInfos({ content }: Box): Table<ItemInfo> {
  const countBytes = content[0] ? 4 : 2;
  const entries = boxesIn(content.subarray(4 + countBytes)).map(({ type, content: entry }) => {
    if (type !== 'infe' || uintAt(entry, 0, 1) < 2) throw new RangeError('An item is broken.');
    const idBytes = entry[0] === 2 ? 2 : 4;
    if (uintAt(entry, 4 + idBytes, 2)) throw refusal('format');
    const fields = entry.subarray(0, 10 + idBytes);
    const emptyName = entry.length > fields.length ? [0] : [];
    return {
      id: uintAt(entry, 4, idBytes),
      type: textAt(entry, 6 + idBytes, 4),
      bytes: makeBox(type, fields, emptyName),
    };
  });
  return {
    entries,
    write: (kept) =>
      makeBox('iinf', content.subarray(0, 4), bigEndian(kept.length, countBytes), ...kept.map(({ bytes }) => bytes)),
  };
}

export function itemLocations({ content }: Box): Table<ItemLocation> {
  const cursor = new Cursor(content, 4);
  const version = uintAt(content, 0, 1);
  const sizes = cursor.uint(2);
  const [offsetBytes, lengthBytes, baseBytes] = [sizes >> 12, (sizes >> 8) & 15, (sizes >> 4) & 15];
  const indexBytes = version ? sizes & 15 : 0;
  const idBytes = version < 2 ? 2 : 4;
  const claim = entryBudget();
  const entries = Array.from(claim(cursor.uint(idBytes)), (): ItemLocation => {
    const start = cursor.offset;
    const id = cursor.uint(idBytes);
    const method = version ? cursor.uint(2) & 15 : 0;
    const source = cursor.uint(2) || method > 1 ? 'elsewhere' : method ? 'idat' : 'file';
    const base = cursor.uint(baseBytes);
    const extents = Array.from(claim(cursor.uint(2)), () => {
      cursor.offset += indexBytes;
      return { offset: base + cursor.uint(offsetBytes), length: cursor.uint(lengthBytes) };
    });
    return { id, source, extents, bytes: content.subarray(start, cursor.offset) };
  });
  return {
    entries,
    write: (kept) =>
      makeBox('iloc', content.subarray(0, 6), bigEndian(kept.length, idBytes), ...kept.map(({ bytes }) => bytes)),
  };
}

export function itemReferences({ content }: Box): Table<ItemReference> {
  const idBytes = content[0] ? 4 : 2;
  const claim = entryBudget();
  const entries = boxesIn(content.subarray(4)).map(({ type, content: entry }) => {
    const cursor = new Cursor(entry);
    return { type, from: cursor.uint(idBytes), to: Array.from(claim(cursor.uint(2)), () => cursor.uint(idBytes)) };
  });
  const writeEntry = ({ type, from, to }: ItemReference): Bytes =>
    makeBox(
      type,
      bigEndian(from, idBytes),
      bigEndian(to.length, 2),
      to.flatMap((id) => bigEndian(id, idBytes)),
    );
  return { entries, write: (kept) => makeBox('iref', content.subarray(0, 4), ...kept.map(writeEntry)) };
}

/** An `iprp` box without descriptions, and without what belongs only to the removed items. */
export function cleanProperties(box: Box, removed: Set<number>): Bytes {
  const properties = boxesIn(requireBox(box, 'ipco').content);
  const claim = entryBudget();
  const tables = childrenOf(box, 'ipma').map(({ content }) => {
    const cursor = new Cursor(content);
    const indexBytes = cursor.uint(4) & 1 ? 2 : 1;
    const idBytes = content[0] ? 4 : 2;
    const essential = 2 ** (8 * indexBytes - 1);
    const entries = Array.from(claim(cursor.uint(4)), () => ({
      id: cursor.uint(idBytes),
      links: Array.from(claim(cursor.uint(1)), () => {
        const link = cursor.uint(indexBytes);
        return { property: properties[(link % essential) - 1], essential: link & essential };
      }),
    }));
    return { head: content.subarray(0, 4), indexBytes, idBytes, entries: entries.filter(({ id }) => !removed.has(id)) };
  });
  // exiftool would take the size of a removed thumbnail for that of the picture.
  const used = new Set(
    tables.flatMap(({ entries }) => entries.flatMap(({ links }) => links.map(({ property }) => property))),
  );
  const kept = properties.filter((property) => used.has(property) && KEPT_PROPERTY.test(property.type));
  const newIndexes = new Map(kept.map((property, index) => [property, index + 1]));
  const associations = tables.map(({ head, indexBytes, idBytes, entries }) => {
    const written = entries.flatMap(({ id, links }) => {
      const renumbered = links.flatMap(({ property, essential }) => {
        const index = property && newIndexes.get(property);
        if (!index && property && essential && !DESCRIPTIVE_PROPERTY.test(property.type)) throw refusal('format');
        return index ? bigEndian(essential + index, indexBytes) : [];
      });
      return [...bigEndian(id, idBytes), renumbered.length / indexBytes, ...renumbered];
    });
    return makeBox('ipma', head, bigEndian(entries.length, 4), written);
  });
  return makeBox('iprp', makeBox('ipco', ...kept.map(({ bytes }) => bytes)), ...associations);
}
