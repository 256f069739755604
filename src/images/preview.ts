import { withDecodable, type ImageDecoder } from './decodable.js';
import { isHuge, probePicture } from './probe.js';
import type { Decodable, Matrix } from './upright.js';

/** A larger file is likely to decode to more memory than a thumbnail is worth. */
const MOST_BYTES = 60e6;
const MOST_SAMPLED_PIXELS = 800;
/** Every browser can make a canvas this long. */
const MOST_LONG_SIDE_PIXELS = 8192;
/** The shorter side of an ordinary photo is at least this share of the longer. */
const USUAL_SHAPE = 9 / 16;
const AS_IT_IS: Matrix = [1, 0, 0, 1];

interface Wishes {
  decodeImage?: ImageDecoder;
  /** The person will look at it closely, so it is worth any file and a slower filter. */
  isLarge?: boolean;
}

/** The picture, upright, with its shorter side at most `sidePixels` long. Rejects what cannot be decoded. */
export async function downscale(
  file: File,
  sidePixels: number,
  { decodeImage, isLarge }: Wishes = {},
): Promise<OffscreenCanvas> {
  const facts = await probePicture(file);
  if ((!isLarge && file.size > MOST_BYTES) || (facts && isHuge(facts)))
    throw new RangeError('The picture is too large to preview.');
  const { width = sidePixels, height = sidePixels } = facts ?? {};
  const storedSide = Math.min(width, height);
  // Chromium decodes on another thread but resizes on this one, where any better quality would read every pixel.
  // So for a thumbnail the first step only samples, and the second smooths.
  const wanted = isLarge
    ? Math.max(sidePixels / 2, Math.min(sidePixels, storedSide))
    : Math.min(4 * sidePixels, MOST_SAMPLED_PIXELS);
  const sampledPixels = Math.ceil(Math.min(wanted, (MOST_LONG_SIDE_PIXELS * storedSide) / Math.max(width, height)));
  const canvas = await withDecodable(file, decodeImage, async (source) => {
    const bitmap = await sample(source, sampledPixels, isLarge ? 'medium' : 'low').catch(() => undefined);
    return bitmap && draw(bitmap, sidePixels, source.matrix);
  });
  if (!canvas) throw new RangeError('The picture cannot be decoded.');
  return canvas;
}

/** Only decoding tells which side is the shorter one once the picture is upright, so a panorama is decoded twice. */
async function sample({ file }: Decodable, pixels: number, resizeQuality: ResizeQuality): Promise<ImageBitmap> {
  const decode = (size: ImageBitmapOptions): Promise<ImageBitmap> =>
    createImageBitmap(file, { ...size, resizeQuality })
      // Firefox cannot decode a Blob that is put together from slices, as a cleaned picture is.
      .catch(async () => createImageBitmap(new Blob([await file.arrayBuffer()]), { ...size, resizeQuality }));
  const bitmap = await decode({ resizeWidth: pixels });
  const shape = bitmap.height / bitmap.width;
  if (bitmap.height >= Math.floor(pixels * USUAL_SHAPE)) return bitmap;
  bitmap.close();
  return decode({ resizeWidth: Math.min(MOST_LONG_SIDE_PIXELS, Math.ceil(pixels / shape)) });
}

function draw(bitmap: ImageBitmap, sidePixels: number, matrix = AS_IT_IS): OffscreenCanvas {
  const scale = Math.min(1, sidePixels / Math.min(bitmap.width, bitmap.height));
  const [width, height] = [Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale)];
  const canvas = matrix[0] ? new OffscreenCanvas(width, height) : new OffscreenCanvas(height, width);
  // In software, which spares so small a picture the start of a graphics context.
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.imageSmoothingQuality = 'medium';
  context.setTransform(...matrix, canvas.width / 2, canvas.height / 2);
  context.drawImage(bitmap, -width / 2, -height / 2, width, height);
  bitmap.close();
  return canvas;
}
