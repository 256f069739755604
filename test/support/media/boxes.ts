// Writes by hand the layouts that phones and cameras have, and that ffmpeg and heif-enc do not make.
type Part = Buffer | string | number[];

export const PLACE = '+48.8584+002.2945/secret';

const join = (parts: Part[]) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : Buffer.from(part))));
export const u16 = (...values: number[]) => join(values.map((value) => [value >> 8, value & 255]));
export const u32 = (...values: number[]) => join(values.map((value) => u16(value >>> 16, value & 0xffff)));
export const u64 = (value: number) => u32(Math.floor(value / 2 ** 32), value % 2 ** 32);
export const zeros = (length: number) => Buffer.alloc(length);

export const box = (type: string, ...content: Part[]) => join([u32(8 + join(content).length), type, ...content]);
export const longBox = (type: string, ...content: Part[]) =>
  join([u32(1), type, u64(16 + join(content).length), ...content]);
export const handler = (type: string, name = '') => box('hdlr', zeros(8), type, zeros(12), `${name}\0`);

export interface TrackPlan {
  handler: string;
  entry: Buffer;
  /** Each is a chunk of its own. */
  samples: string[];
  /** More children of `trak`. */
  extra?: Buffer[];
  name?: string;
}

export const videoTrack = (plan: Partial<TrackPlan> = {}): TrackPlan => ({
  handler: 'vide',
  entry: box('avc1', zeros(78)),
  samples: ['first frame', 'second frame'],
  ...plan,
});

export const dataTrack = (type: string, codec: string, sample = PLACE): TrackPlan => ({
  handler: type,
  entry: box(codec, zeros(8)),
  samples: [sample, sample],
});

/** QuickTime's timed metadata. */
export function keyedTrack(keys: string[], sample: string): TrackPlan {
  const table = keys.map((key, index) => box(`\0\0\0${String.fromCharCode(index + 1)}`, box('keyd', 'mdta', key)));
  return { handler: 'meta', entry: box('mebx', zeros(8), box('keys', ...table)), samples: [sample, sample] };
}

export function trackBox(id: number, plan: Omit<TrackPlan, 'samples'>, sizes: number[], offsets: number[]): Buffer {
  const table = box(
    'stbl',
    box('stsd', u32(0, 1), plan.entry),
    box('stts', u32(0, 1, sizes.length, 1)),
    box('stsc', u32(0, 1, 1, 1, 1)),
    box('stsz', u32(0, 0, sizes.length), Buffer.concat(sizes.map((size) => u32(size)))),
    box('co64', u32(0, offsets.length), Buffer.concat(offsets.map(u64))),
  );
  const media = box(
    'mdia',
    box('mdhd', u32(0, 0, 0, 30, sizes.length, 0)),
    handler(plan.handler, plan.name),
    box('minf', table),
  );
  return box('trak', box('tkhd', u32(0, 0, 0, id), zeros(68)), media, ...(plan.extra ?? []));
}

export const FILE_TYPE = box('ftyp', 'qt  ', zeros(4), 'qt  ');

/** `between` lies in the data after each sample, and belongs to no track. */
export function movie({
  tracks = [videoTrack()],
  inMovie = [],
  before = [],
  after = [],
  between = '',
  start = FILE_TYPE,
} = {}) {
  const head = join([start, ...before]);
  let data = '';
  const boxes = tracks.map((track, index) => {
    const offsets = track.samples.map((sample) => {
      data += sample + between;
      return head.length + 16 + data.length - sample.length - between.length;
    });
    return trackBox(
      index + 1,
      track,
      track.samples.map(({ length }) => length),
      offsets,
    );
  });
  return join([head, longBox('mdat', data), box('moov', box('mvhd', zeros(100)), ...boxes, ...inMovie), ...after]);
}

export interface ItemPlan {
  type: string;
  /** Its extents. */
  data: Part[];
  inIdat?: boolean;
  /** How it refers to the first item, which is the primary one. */
  reference?: string;
}

/** A HEIF file, whose items all have the same properties. */
export function heif(items: ItemPlan[], { properties = [box('ispe', u32(0, 4, 4))], after = [] } = {}) {
  const type = box('ftyp', 'heic', zeros(4), 'mif1heic');
  const write = (dataStart: number) => {
    const stores = [[], []];
    const locations = items.map(({ data, inIdat = false }, index) => {
      const store = stores[Number(inIdat)];
      const extents = data.map((part) => {
        const offset = (inIdat ? 0 : dataStart) + join(store).length;
        store.push(part, [0]);
        return join([u64(offset), u32(join([part]).length)]);
      });
      return join([u16(index + 1, Number(inIdat), 0, data.length), ...extents]);
    });
    const links = items.map((_, index) =>
      join([u16(index + 1), [properties.length, ...properties.map((_, place) => place + 1)]]),
    );
    const meta = box(
      'meta',
      zeros(4),
      handler('pict'),
      box('pitm', zeros(4), u16(1)),
      box(
        'iinf',
        zeros(4),
        u16(items.length),
        ...items.map((item, index) => box('infe', [2, 0, 0, 0], u16(index + 1, 0), item.type, 'secret\0')),
      ),
      box(
        'iref',
        zeros(4),
        ...items.flatMap(({ reference }, index) => (reference ? box(reference, u16(index + 1, 1, 1)) : [])),
      ),
      box('iprp', box('ipco', ...properties), box('ipma', u32(0, items.length), ...links)),
      box('idat', ...stores[1]),
      box('iloc', [1, 0, 0, 0, 0x84, 0], u16(items.length), ...locations),
    );
    return [join([type, meta]), longBox('mdat', ...stores[0])];
  };
  return join([...write(write(0)[0].length + 16), ...after]);
}

/** A TIFF block with an orientation, and then the place. */
export const exifBlock = (orientation: number) =>
  join(['MM\0*', u32(8), u16(2, 0x112, 3), u32(1), u16(orientation, 0, 0x13b, 2), u32(PLACE.length, 38, 0), PLACE]);
