import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RangeSet } from '../../src/images/metadata/bmff/ranges.js';
import { probePicture } from '../../src/images/probe.js';
import {
  box,
  exifBlock,
  FILE_TYPE,
  heif,
  keyedTrack,
  longBox,
  movie,
  PLACE,
  u32,
  u64,
  videoTrack,
  zeros,
} from '../support/media/boxes.js';
import { clean, fixture } from '../support/media/cleaning.js';

const SEED = Number(process.env.FUZZ_SEED ?? 20_261_224);
const numRuns = Number(process.env.FUZZ_RUNS ?? 150);
const settings = { seed: SEED, numRuns };
/** The test's own limit grows with the runs, since it is no measure of speed. */
const TIMEOUT_MS = 400 * numRuns;

const SEEDS = {
  ...Object.fromEntries(
    ['placed.heic', 'placed.avif', 'placed.gif', 'placed.mov', 'placed.mp4', 'placed-fragments.mp4'].map((name) => [
      name,
      fixture(name),
    ]),
  ),
  'keyed.mov': movie({
    tracks: [videoTrack(), keyedTrack(['com.apple.quicktime.video-orientation'], 'x')],
    inMovie: [box('udta', PLACE)],
  }),
  'pieces.heic': heif([
    { type: 'hvc1', data: ['a', 'b'] },
    { type: 'Exif', data: [u32(0), exifBlock(6)], inIdat: true, reference: 'cdsc' },
  ]),
};

/** Gives nothing for a refusal. Any other error fails the test. */
const cleanOrRefuse = (bytes, name = 'a.mp4') =>
  clean(bytes, name).catch((error) => void expect(error.key, error.stack).toMatch(/^errorMetadata/));

describe.each(Object.entries(SEEDS))('%s', (name, original) => {
  const claims = fc.constantFrom(0, 1, 2, 7, 8, 9, 16, 0xffff, 0x7fffffff, 0xffffffff, original.length);
  const overwriting = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 2 }),
    claims.map((claim) => u32(claim)),
  );
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(original.length - 4)), overwriting), { minLength: 1, maxLength: 4 });
  const cut = fc
    .option(fc.nat(original.length), { freq: 2 })
    .chain((length) => fc.constantFrom(length ?? undefined, undefined, undefined));

  it(
    'is cleaned or refused however it is damaged, and cleaning it again changes nothing',
    { timeout: TIMEOUT_MS },
    async () => {
      const outcomes = { cleaned: 0, refused: 0 };
      const property = fc.asyncProperty(edits, cut, async (changes, length) => {
        const whole = Buffer.from(original);
        for (const [offset, bytes] of changes) whole.set(bytes, offset);
        const damaged = whole.subarray(0, length);
        await probePicture(new Blob([damaged]));
        const cleaned = await cleanOrRefuse(damaged, name);
        outcomes[cleaned ? 'cleaned' : 'refused']++;
        if (!cleaned) return;
        expect(cleaned.includes('secret')).toBe(false);
        expect(cleaned.length).toBeLessThanOrEqual(damaged.length + 1);
        expect((await clean(cleaned, name)).equals(cleaned)).toBe(true);
      });
      await fc.assert(property, settings);
      expect(Math.min(outcomes.cleaned, outcomes.refused)).toBeGreaterThan(0);
      if (process.env.FUZZ_RUNS) console.log(name, outcomes);
    },
  );
});

it(
  'a place is removed from any box that is added anywhere, however it is nested',
  { timeout: TIMEOUT_MS },
  async () => {
    const types = fc.constantFrom('udta', 'meta', 'uuid', 'free', 'skip', 'XMP_', '\xa9xyz', 'abcd', 'ilst', 'wide');
    const nested = fc
      .array(fc.tuple(types, fc.constantFrom(box, longBox)), { minLength: 1, maxLength: 6 })
      .map((layers) => layers.reduce((content, [type, wrap]) => wrap(type, content), Buffer.from(PLACE)));
    const some = fc.array(nested, { maxLength: 3 });
    const property = fc.asyncProperty(some, some, some, some, async (before, after, inMovie, extra) => {
      const original = movie({ before, after, inMovie, tracks: [videoTrack({ extra })] });
      const cleaned = await clean(original);
      expect(cleaned.includes('secret')).toBe(false);
      expect(cleaned.indexOf('second frame')).toBe(original.indexOf('second frame'));
    });
    await fc.assert(property, settings);
  },
);

it('the gaps between ranges are just the bytes that none of them has', () => {
  const property = fc.property(
    fc.array(fc.tuple(fc.nat(200), fc.nat(6)), { maxLength: 150, size: 'max' }),
    (ranges) => {
      const [set, expected, found] = [new RangeSet(), Array(210).fill('gap'), Array(210).fill('used')];
      for (const [start, length] of ranges) {
        set.add(start, start + length);
        expected.fill('used', start, start + length);
      }
      for (const gap of set.gapsIn([[0, 210]])) found.fill('gap', ...gap);
      expect(found).toEqual(expected);
    },
  );
  fc.assert(property, settings);
});

describe('a file is refused that claims', () => {
  const withCount = (original, type, offset) => {
    const bytes = Buffer.from(original);
    return bytes.fill(0xff, bytes.indexOf(type) + offset, bytes.indexOf(type) + offset + 4);
  };
  const deep = Buffer.concat(
    Array.from({ length: 100_000 }, (_, depth) =>
      Buffer.concat([u32(8 * (100_000 - depth)), Buffer.from(depth ? 'trak' : 'moov')]),
    ),
  );

  it.each([
    ['boxes nested 100,000 deep', Buffer.concat([FILE_TYPE, deep])],
    ['a million tracks', Buffer.concat([FILE_TYPE, box('moov', Buffer.alloc(8e6, box('trak')))])],
    ['a million boxes', Buffer.concat([FILE_TYPE, Buffer.alloc(8e6, box('free'))])],
    ['a petabyte of index', Buffer.concat([FILE_TYPE, u32(1), Buffer.from('moov'), u64(2 ** 50), zeros(99)])],
    ['four billion chunks', withCount(movie(), 'co64', 8)],
    ['four billion samples in a fragment', withCount(fixture('placed-fragments.mp4'), 'trun', 8)],
    ['four billion properties', withCount(fixture('placed.heic'), 'ipma', 8)],
  ])('%s', async (_, bytes) => {
    expect(await cleanOrRefuse(bytes)).toBeUndefined();
  });
});
