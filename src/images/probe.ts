export type PictureFormat = 'jpeg' | 'png' | 'webp' | 'gif' | 'bmp' | 'avif' | 'heic' | 'tiff';

/** What a picture's first bytes say of it. Sizes are as stored, before any EXIF orientation. */
export interface PictureFacts {
  format: PictureFormat;
  width?: number;
  height?: number;
  animated?: boolean;
}

/** Room for the metadata that comes before a JPEG's size, or for the first frame of a GIF. */
const HEAD_BYTES = 2 ** 20;
/** Decoding more than this would take a gigabyte. */
const MOST_PIXELS = 250e6;

export function isHuge({ width = 0, height = 0 }: PictureFacts): boolean {
  return width * height > MOST_PIXELS;
}

export function textAt(bytes: Uint8Array, offset: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(offset, offset + length));
}

export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

const SIGNATURES: [PictureFormat, RegExp][] = [
  ['jpeg', /^\xff\xd8\xff/],
  ['png', /^\x89PNG/],
  ['webp', /^RIFF.{4}WEBP/s],
  ['gif', /^GIF8[79]a/],
  ['bmp', /^BM.{4}\0{4}/s],
  ['avif', /^.{4}ftypavi[fs]/s],
  ['heic', /^.{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)/s],
  ['tiff', /^(II\*\0|MM\0\*)/],
];

/** Goes by the content, since names and types can be wrong. Gives nothing for what is no picture. */
export async function probePicture(file: Blob): Promise<PictureFacts | undefined> {
  const start = textAt(new Uint8Array(await file.slice(0, 16).arrayBuffer()), 0, 16);
  const format = SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
  if (!format) return;
  const bytes = new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer());
  try {
    return { format, ...READERS[format]?.(bytes, viewOf(bytes)) };
  } catch {
    // It ends too early. Whoever reads the rest will say so.
    return { format };
  }
}

const READERS: Partial<Record<PictureFormat, (bytes: Uint8Array, view: DataView) => Omit<PictureFacts, 'format'>>> = {
  jpeg(_, view) {
    for (let offset = 2; ; offset += 2 + view.getUint16(offset + 2)) {
      while (view.getUint8(offset + 1) === 0xff) offset++;
      const marker = view.getUint8(offset + 1);
      const startsFrame = marker >= 0xc0 && marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker);
      if (startsFrame) return { height: view.getUint16(offset + 5), width: view.getUint16(offset + 7) };
    }
  },
  png(bytes, view) {
    let offset = 8;
    while (offset < bytes.length - 8 && !/IDAT|acTL/.test(textAt(bytes, offset + 4, 4)))
      offset += 12 + view.getUint32(offset);
    return { width: view.getUint32(16), height: view.getUint32(20), animated: textAt(bytes, offset + 4, 4) === 'acTL' };
  },
  webp(bytes, view) {
    const side = (offset: number): number => 1 + (view.getUint32(offset, true) & 0xffffff);
    // The simple forms are too small to be huge, and never animated.
    return textAt(bytes, 12, 4) === 'VP8X'
      ? { width: side(24), height: side(27), animated: Boolean(bytes[20]! & 2) }
      : {};
  },
  gif: (bytes, view) => ({
    width: view.getUint16(6, true),
    height: view.getUint16(8, true),
    animated: !hasOneFrame(bytes),
  }),
  avif: (bytes) => ({ animated: textAt(bytes, 8, 4) === 'avis' }),
};

/** Where the head ends before the GIF does, it may have more. */
function hasOneFrame(bytes: Uint8Array): boolean {
  const paletteBytes = (flags: number): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
  let frames = 0;
  for (let offset = 13 + paletteBytes(bytes[10]!); offset < bytes.length; offset++) {
    if (bytes[offset] === 0x3b) return true;
    if (bytes[offset] === 0x2c && ++frames > 1) return false;
    offset += bytes[offset] === 0x2c ? 11 + paletteBytes(bytes[offset + 9]!) : 2;
    while (bytes[offset]) offset += bytes[offset]! + 1;
  }
  return false;
}
