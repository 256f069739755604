/** A larger file is likely to decode to more memory than a preview is worth. */
const MOST_BYTES = 60e6;
const MOST_SAMPLED_PIXELS = 800;

/** The picture, upright, with its shorter side at most `sidePixels` long. Rejects what the browser cannot decode. */
export async function downscale(file: Blob, sidePixels: number): Promise<OffscreenCanvas> {
  if (file.size > MOST_BYTES) throw new RangeError('The picture is too large to preview.');
  // Chromium decodes on another thread but resizes on this one, where any better quality would read every pixel.
  // So the first step only samples, and the second smooths.
  const resizeWidth = Math.min(4 * sidePixels, MOST_SAMPLED_PIXELS);
  const decode = (source: Blob): Promise<ImageBitmap> =>
    createImageBitmap(source, { resizeWidth, resizeQuality: 'low' });
  // Firefox cannot decode a Blob that is put together from slices, as a cleaned picture is.
  const bitmap = await decode(file).catch(async () => decode(new Blob([await file.arrayBuffer()])));
  const { width, height } = bitmap;
  const scale = Math.min(1, sidePixels / Math.min(width, height));
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  // In software, which spares so small a picture the start of a graphics context.
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.imageSmoothingQuality = 'medium';
  context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  bitmap.close();
  return canvas;
}
