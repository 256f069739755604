import { describe, expect, it } from 'vitest';
import { orientationIn } from '../../src/images/metadata/exif.js';
import { cleanPicture } from '../../src/images/prepare-picture.js';
import {
  box,
  dataTrack,
  exifBlock,
  FILE_TYPE,
  handler,
  heif,
  keyedTrack,
  longBox,
  movie,
  PLACE,
  trackBox,
  u32,
  u64,
  videoTrack,
  zeros,
} from '../support/media/boxes.js';
import { clean, fixture } from '../support/media/cleaning.js';

const text = (bytes: Buffer) => bytes.toString('latin1');
const latin1 = (content: string) => Buffer.from(content, 'latin1');
const refusalOf = (...input: Parameters<typeof clean>) =>
  clean(...input).then(
    () => 'sent',
    (error) => error.key ?? error,
  );

describe('a video', () => {
  const userData = box('udta', box('\xa9xyz', PLACE), box('loci', PLACE));
  const keys = box('meta', handler('mdta'), box('keys', 'location.ISO6709'), box('ilst', PLACE));
  const xmp = box('uuid', zeros(16), PLACE);

  it.each(
    Object.entries({
      'the movie’s user data': { inMovie: [userData] },
      'the movie’s keys': { inMovie: [keys] },
      'a track’s user data and keys': { tracks: [videoTrack({ extra: [userData, keys, xmp] })] },
      'a handler’s name': { tracks: [videoTrack({ name: PLACE })] },
      'a sample description': { tracks: [videoTrack({ entry: box('avc1', zeros(78), box('avcC', 'x'), xmp) })] },
      'boxes before the data': { before: [xmp, keys, userData] },
      'stale free boxes': { before: [box('free', PLACE)], inMovie: [box('skip', PLACE)] },
      'a box that nobody knows': { inMovie: [box('smta', PLACE)], before: [box('gps ', PLACE)] },
      'boxes with 64-bit sizes': { before: [longBox('uuid', PLACE)], inMovie: [longBox('udta', PLACE)] },
      'the data between the frames, as a dashcam has it': { between: `freeGPS ${PLACE}` },
      'data that no track uses': { before: [box('mdat', PLACE)] },
      'a trailer that is a box': { after: [box('sefd', PLACE, 'SEFT')] },
      'a trailer that is none': { after: [`\0\0\x01\x0a${PLACE}SEFT`] },
      'a second movie': { after: [box('moov', userData), movie({ tracks: [videoTrack({ samples: [PLACE] })] })] },
      'a file without a type box': { start: box('wide'), inMovie: [userData] },
      'Android’s own timed track': { tracks: [videoTrack(), dataTrack('meta', 'mett')] },
      'timed metadata with another maker’s keys': { tracks: [videoTrack(), keyedTrack(['com.example.where'], PLACE)] },
      'timed metadata whose keys are broken': {
        tracks: [videoTrack(), { ...dataTrack('meta', 'mebx'), entry: box('mebx', zeros(8), 'no box at all') }],
      },
      'the titles of its chapters': {
        tracks: [videoTrack({ extra: [box('tref', box('chap', u32(2)))] }), dataTrack('text', 'text')],
      },
    }),
  )('loses a place in %s, and its frames stay where they are', async (_, plan) => {
    const original = movie(plan);
    const cleaned = await clean(original);
    expect(text(original)).toContain(PLACE);
    expect(text(cleaned)).not.toMatch(/secret|48\.8|chap/);
    for (const frame of ['first frame', 'second frame']) expect(cleaned.indexOf(frame)).toBe(original.indexOf(frame));
    expect(await clean(cleaned)).toEqual(cleaned);
  });

  it('keeps an iPhone’s timed tracks that hold no place', async () => {
    const tracks = ['video-orientation', 'detected-face', 'live-photo-info', 'scene-illuminance'].map((key) =>
      keyedTrack([`com.apple.quicktime.${key}`], `sample of ${key}`),
    );
    const original = movie({ tracks: [videoTrack(), ...tracks] });
    expect(await clean(original)).toEqual(original);
  });

  it.each(
    Object.entries({
      'a timed location': keyedTrack(
        ['com.apple.quicktime.video-orientation', 'com.apple.quicktime.location.ISO6709'],
        PLACE,
      ),
      'GoPro’s telemetry': dataTrack('meta', 'gpmd'),
      'a camera’s motion': dataTrack('camm', 'camm'),
      subtitles: dataTrack('sbtl', 'tx3g'),
      'a text track': dataTrack('text', 'text'),
      'a track that nobody knows': dataTrack('data', 'abcd'),
      'frames that are JPEGs': videoTrack({ samples: [`\xff\xd8\xff\xe1${PLACE}`] }),
      'a camcorder’s notes in its frames': videoTrack({ samples: [`\0\0\0\x20\x06\x05\x0c\x9afMDPM${PLACE}`] }),
    }),
  )('is refused for %s, with that cause', async (_, track) => {
    await expect(clean(movie({ tracks: [videoTrack(), track] }))).rejects.toMatchObject({
      code: 'type',
      message: expect.stringMatching(/track.*location/),
    });
  });

  it('is refused if it is cut short, or if its samples lie in its metadata', async () => {
    expect(await refusalOf(movie().subarray(0, -3))).toBe('errorMetadata');
    const track = trackBox(1, videoTrack(), [PLACE.length], [FILE_TYPE.length + 8]);
    expect(await refusalOf(Buffer.concat([FILE_TYPE, box('free', PLACE), box('moov', track)]))).toBe('errorMetadata');
  });

  it('of 6 GB is cleaned by reading less than a megabyte', async () => {
    const megabyte = new Blob([zeros(2 ** 20)]);
    const count = 6000;
    const offsets = Array.from({ length: count }, (_, index) => FILE_TYPE.length + 16 + index * 2 ** 20);
    const index = box('moov', trackBox(1, videoTrack(), Array(count).fill(2 ** 20), offsets), userData);
    const head = Buffer.concat([FILE_TYPE, u32(1), latin1('mdat'), u64(16 + count * 2 ** 20)]);
    const size = head.length + count * 2 ** 20 + index.length;
    const byteAt = (at: number) => head[at] ?? index[at - size + index.length] ?? 0;
    let readBytes = 0;
    // Node's Blob holds at most 4 GB, so a long slice stands in for itself with a megabyte.
    const slice = (start = 0, end = size) => ({ start, length: Math.min(end, size) - start });
    const file = Object.defineProperties(new File([], 'a.mov'), {
      size: { value: size },
      slice: {
        value(...range) {
          const { start, length } = slice(...range);
          const blob =
            length > 2 ** 20
              ? megabyte.slice()
              : new Blob([Uint8Array.from({ length }, (_, at) => byteAt(start + at))]);
          return Object.assign(blob, {
            arrayBuffer: () => ((readBytes += length), Blob.prototype.arrayBuffer.call(blob)),
          });
        },
      },
    });
    const cleaned = Buffer.from(await (await cleanPicture(file)).arrayBuffer());
    expect(readBytes).toBeLessThan(1e6);
    expect(cleaned.includes(u64(offsets.at(-1)))).toBe(true);
    expect(cleaned.includes('secret')).toBe(false);
  });
});

describe('a HEIC', () => {
  const picture = { type: 'hvc1', data: ['coded ', 'pixels'] };
  const exif = (orientation) => Buffer.concat([u32(6), latin1('Exif\0\0'), exifBlock(orientation)]);
  const inPieces = (bytes) => [bytes.subarray(0, 13), bytes.subarray(13, 30), bytes.subarray(30)];

  it.each(
    Object.entries({
      'EXIF in several extents': [[{ type: 'Exif', data: inPieces(exif(1)), reference: 'cdsc' }]],
      'EXIF and XMP in idat': [
        [
          { type: 'Exif', data: [exif(1)], inIdat: true },
          { type: 'mime', data: [PLACE], inIdat: true },
        ],
      ],
      'a second block of EXIF': [
        [
          { type: 'Exif', data: [exif(6)] },
          { type: 'Exif', data: [exif(6)] },
        ],
      ],
      'a thumbnail': [
        [
          { type: 'hvc1', data: [PLACE], reference: 'thmb' },
          { type: 'jpeg', data: [PLACE], reference: 'thmb' },
        ],
      ],
      'an item that nobody knows': [[{ type: 'uri ', data: [PLACE] }]],
      'a description': [[], { properties: [box('udes', PLACE), box('ispe', u32(0, 4, 4))] }],
      'a motion photo’s video': [[], { after: [box('mpvd', movie({ between: PLACE })), box('sefd', PLACE)] }],
      'an appended video': [[], { after: [movie({ tracks: [videoTrack({ samples: [PLACE] })] })] }],
    }),
  )('loses a place in %s, and its pixels stay where they are', async (_, [items, rest]) => {
    const original = heif([picture, ...items], rest);
    const cleaned = await clean(original);
    expect(text(cleaned)).not.toMatch(/secret|48\.8/);
    expect(cleaned.indexOf('coded \0pixels')).toBe(original.indexOf('coded \0pixels'));
    expect(await clean(cleaned)).toEqual(cleaned);
  });

  it.each([false, true])('keeps the orientation in its EXIF (in idat: %s)', async (inIdat) => {
    const original = heif([picture, { type: 'Exif', data: inPieces(exif(6)), inIdat }]);
    const cleaned = await clean(original);
    const start = cleaned.indexOf('Exif\0\0MM\0');
    // One byte lies between the extents.
    const pieces = [
      [0, 9],
      [10, 27],
      [28, 60],
    ].map(([from, to]) => cleaned.subarray(start + from, start + to));
    expect(orientationIn(Buffer.concat(pieces))).toBe(6);
    expect(text(cleaned)).not.toContain('secret');
  });

  it('keeps its turn, its colours and its transparency when a description before them goes', async () => {
    const properties = [box('udes', PLACE), box('irot', [3]), box('colr', 'prof')];
    const cleaned = await clean(heif([picture, { type: 'hvc1', data: ['alpha'], reference: 'auxl' }], { properties }));
    expect(cleaned.includes(box('ipco', ...properties.slice(1)))).toBe(true);
    expect(cleaned.includes(box('ipma', u32(0, 2), [0, 1, 2, 1, 2], [0, 2, 2, 1, 2]))).toBe(true);
    expect(text(cleaned)).toMatch(/auxl.*alpha/s);
  });

  it('is refused if its picture is a JPEG, or takes in the EXIF', async () => {
    expect(await refusalOf(heif([{ type: 'jpeg', data: [PLACE] }]))).toBe('errorMetadataFormat');
    const overlapping = heif([
      { type: 'hvc1', data: ['x'.repeat(77)] },
      { type: 'Exif', data: [exif(1)] },
    ]);
    overlapping.writeUInt32BE(120, overlapping.indexOf(u32(77), overlapping.indexOf('iloc') + 4));
    expect(await refusalOf(overlapping)).toBe('errorMetadata');
  });
});

describe('a GIF', () => {
  it('loses its comment, its XMP and what follows its end, and still loops', async () => {
    const cleaned = await clean(Buffer.concat([fixture('placed.gif'), latin1(PLACE)]));
    expect(text(cleaned)).not.toMatch(/secret|GPS/);
    expect(text(cleaned)).toContain('NETSCAPE2.0\x03\x01');
  });
});

describe('a file', () => {
  const packet = (prefix) => `${prefix}G${'\0'.repeat(187)}`.repeat(5);

  it.each([
    ['Matroska', '\x1aE\xdf\xa3\x01\0'],
    ['AVI', 'RIFF\0\0\0\0AVI LIST'],
    ['AVCHD', packet('\0\0\0\0')],
    ['a transport stream', packet('')],
    ['an MPEG program stream', '\0\0\x01\xbaD\0\x04\0'],
    ['Windows Media', '0&\xb2u\x8ef\xcf\x11'],
    ['Flash', 'FLV\x01\x05'],
    ['TIFF', 'II*\0\x08\0'],
    ['Canon’s raw', '\0\0\0\x18ftypcrx '],
    ['Fujifilm’s raw', 'FUJIFILMCCD-RAW \0'],
    ['JPEG XL', '\0\0\0\x0cJXL \r\n'],
  ])('in %s is refused for its format, whatever its name', async (_, start) => {
    expect(await refusalOf(latin1(start + PLACE), 'a.txt', 'text/plain')).toBe('errorMetadataFormat');
  });

  it('that is a picture or video only by its name is refused', async () => {
    expect(await refusalOf(PLACE, 'a.mov')).toBe('errorMetadata');
    expect(await refusalOf(PLACE, 'a.dng')).toBe('errorMetadataFormat');
    expect(await refusalOf(PLACE, 'a', 'video/x-unknown')).toBe('errorMetadataFormat');
    expect(await refusalOf(latin1('\x1aE\xdf\xa3\x86\x85V_VP9'), 'a.weba', 'audio/webm')).toBe('errorMetadataFormat');
  });

  it.each([
    ['a.txt', 'text/plain', 'The free text'],
    ['a.txt', 'text/plain', 'The ftyp box'],
    ['a.ts', 'video/mp2t', 'export {};'],
    ['a.pdf', 'application/pdf', '%PDF-1.7\0'],
    ['a.webm', 'audio/webm', '\x1aE\xdf\xa3\x86\x86A_OPUS'],
    ['empty', '', ''],
  ])('such as %s, which is neither, is untouched', async (name, type, content) => {
    const file = new File([latin1(content)], name, { type });
    expect(await cleanPicture(file)).toBe(file);
  });
});
