/** A larger file is likely to decode to more memory than a preview is worth. */
const MOST_BYTES = 60e6;

/** The picture, upright, with its shorter side at most `sidePixels` long. Rejects what the browser cannot decode. */
export async function downscale(file: Blob, sidePixels: number): Promise<OffscreenCanvas> {
  if (file.size > MOST_BYTES) throw new RangeError('The picture is too large to preview.');
  const bitmap = await createImageBitmap(file, { resizeWidth: 2 * sidePixels, resizeQuality: 'medium' });
  const { width, height } = bitmap;
  const scale = Math.min(1, sidePixels / Math.min(width, height));
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  canvas.getContext('2d', { willReadFrequently: true })!.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  bitmap.close();
  return canvas;
}
