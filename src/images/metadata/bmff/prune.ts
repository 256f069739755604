import { refusal } from '../refusal.js';
import { blank, boxesIn, uintAt, type Box } from './box.js';

/** The children that playback needs, for each box that has any. Every other box may hold anything. */
const KEPT_CHILDREN = new Map(
  Object.entries({
    moov: 'mvhd trak mvex',
    trak: 'tkhd tref edts mdia tapt',
    tapt: 'clef prof enof',
    edts: 'elst',
    mdia: 'mdhd hdlr minf elng',
    minf: 'vmhd smhd nmhd gmhd hdlr dinf stbl',
    gmhd: 'gmin tmcd text',
    dinf: 'dref',
    stbl: 'stsd stts ctts cslg stss stps sdtp stsc stsz stz2 stco co64 sgpd sbgp subs',
    mvex: 'mehd trex',
    moof: 'mfhd traf',
    traf: 'tfhd tfdt trun sdtp sgpd sbgp subs',
    mfra: 'tfra mfro',
  }).map(([type, children]) => [type, children.split(' ')]),
);

type Length = (content: Uint8Array) => number;

const byVersion =
  (first: number, later = first): Length =>
  (content) =>
    content[0] ? later : first;
const table =
  (entryBytes: number): Length =>
  (content) =>
    8 + entryBytes * uintAt(content, 4);

/** How much of a box its fields take. What follows is a name, or is left over from an earlier edit. */
const LENGTHS = new Map(
  Object.entries<Length>({
    mvhd: byVersion(100, 112),
    tkhd: byVersion(84, 96),
    mdhd: byVersion(24, 36),
    hdlr: byVersion(12),
    vmhd: byVersion(12),
    smhd: byVersion(8),
    nmhd: byVersion(4),
    mehd: byVersion(8, 12),
    trex: byVersion(24),
    mfhd: byVersion(8),
    tfdt: byVersion(8, 12),
    elst: (content) => table(content[0] ? 20 : 12)(content),
    stts: table(8),
    ctts: table(8),
    stss: table(4),
    stsc: table(12),
    stco: table(4),
    co64: table(8),
    stsz: (content) => (uintAt(content, 4) ? 12 : 12 + 4 * uintAt(content, 8)),
    sidx: (content) => (content[0] ? 32 : 24) + 12 * uintAt(content, content[0] ? 30 : 22, 2),
  }),
);

/** Blanks, in place, all of a box that playback does not need. Only known boxes are entered, which bounds the depth. */
export function prune({ type, content }: Box): void {
  const kept = KEPT_CHILDREN.get(type);
  for (const child of kept ? boxesIn(content) : []) {
    if (kept!.includes(child.type)) prune(child);
    else blank(child.bytes);
  }
  content.fill(0, LENGTHS.get(type)?.(content) ?? content.length);
  // When it was made and last changed.
  if (type === 'mvhd' || type === 'tkhd' || type === 'mdhd') content.fill(0, 4, content[0] ? 20 : 12);
  for (const reference of type === 'dref' ? boxesIn(content.subarray(8)) : []) {
    const isInThisFile = uintAt(reference.content, 0) & 1;
    if (!isInThisFile) throw refusal('format');
    reference.content.fill(0, 4);
  }
}
