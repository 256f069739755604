import { readBytes, textAt, viewOf } from './bytes.js';
import { gifBlocks } from './gif-blocks.js';

export type PictureFormat = 'jpeg' | 'png' | 'webp' | 'gif' | 'bmp' | 'avif' | 'heic' | 'tiff';

/** What a picture's first bytes say of it. Sizes are as stored, before any EXIF orientation. */
export interface PictureFacts {
  format: PictureFormat;
  width?: number;
  height?: number;
  animated?: boolean;
  /** A WebP that is compressed as a PNG is. */
  lossless?: boolean;
}

/** Room for the metadata that comes before a JPEG's size, or for the first frame of a GIF. */
const HEAD_BYTES = 2 ** 20;
const MOST_GIF_BYTES = 200e6;
/** Decoding more than this would take a gigabyte. */
const MOST_PIXELS = 250e6;

export function isHuge({ width = 0, height = 0 }: PictureFacts): boolean {
  return width * height > MOST_PIXELS;
}

const SIGNATURES: [PictureFormat, RegExp][] = [
  ['jpeg', /^\xff\xd8\xff/],
  ['png', /^\x89PNG/],
  ['webp', /^RIFF.{4}WEBP/s],
  ['gif', /^GIF8[79]a/],
  ['bmp', /^BM.{4}\0{4}/s],
  ['avif', /^.{4}ftyp(avi[fs]|m[is]f1(.{4}){1,6}?avi[fs])/s],
  ['heic', /^.{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)/s],
  ['tiff', /^(II\*\0|MM\0\*)/],
];

/** The format that a file's first bytes show, given as text. */
export function formatOf(start: string): PictureFormat | undefined {
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

/** Goes by the content, since names and types can be wrong. Gives nothing for what is no picture. */
export async function probePicture(file: Blob): Promise<PictureFacts | undefined> {
  const format = formatOf(textAt(await readBytes(file, 0, 40), 0, 40));
  if (!format) return;
  const bytes = await readBytes(file, 0, HEAD_BYTES);
  const frames = format === 'gif' && { animated: await hasSeveralFrames(file, bytes) };
  try {
    return { format, ...frames, ...READERS[format]?.(bytes, viewOf(bytes)) };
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
    let offset = 12;
    while (offset < bytes.length - 8 && !/VP8[ L]|ANMF/.test(textAt(bytes, offset, 4)))
      offset += 8 + 2 * Math.ceil(view.getUint32(offset + 4, true) / 2);
    const lossless = textAt(bytes, offset, 4) === 'VP8L';
    // The simple forms are too small to be huge, and never animated.
    return textAt(bytes, 12, 4) === 'VP8X'
      ? { width: side(24), height: side(27), animated: Boolean(bytes[20]! & 2), lossless }
      : { lossless };
  },
  gif: (_, view) => ({ width: view.getUint16(6, true), height: view.getUint16(8, true) }),
  avif: (bytes) => ({ animated: /avis|msf1/.test(textAt(bytes, 8, 4)) }),
};

/** Looks past the head only where the first frame is longer than that. A GIF that cannot be read may have more frames. */
async function hasSeveralFrames(file: Blob, bytes: Uint8Array): Promise<boolean> {
  let frames = 0;
  try {
    for (const { kind, end } of gifBlocks(bytes)) {
      if (kind === 'frame' && ++frames > 1) return true;
      if (end === bytes.length && end < file.size) throw new RangeError('The head ends between two blocks.');
    }
    return false;
  } catch {
    if (bytes.length === file.size || bytes.length >= MOST_GIF_BYTES) return true;
    return hasSeveralFrames(file, await readBytes(file, 0, 4 * bytes.length));
  }
}
