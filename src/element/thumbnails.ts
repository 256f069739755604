/** Enough for a thumbnail of twice the default size on a screen of twice the density. */
const SIDE_PIXELS = 160;
/** A larger file is likely to decode to more memory than a preview is worth. */
const MOST_BYTES = 60e6;

let turn: Promise<unknown> = Promise.resolve();

async function draw(canvas: HTMLCanvasElement, file: File): Promise<void> {
  // Its row was scrolled away while it waited.
  if (!canvas.isConnected || file.size > MOST_BYTES) return;
  const bitmap = await createImageBitmap(file, { resizeWidth: 2 * SIDE_PIXELS, resizeQuality: 'low' });
  const { width, height } = bitmap;
  const side = Math.min(width, height);
  canvas.width = canvas.height = SIDE_PIXELS;
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.drawImage(bitmap, (width - side) / 2, (height - side) / 2, side, side, 0, 0, SIDE_PIXELS, SIDE_PIXELS);
  bitmap.close();
  canvas.hidden = false;
}

/**
 * Draws an image into a row's canvas, and shows it. One is decoded at a time, since a photo takes some 50 MB.
 * A canvas needs no object URL, so it passes any content security policy, and its pixels go with its row.
 */
export function drawThumbnail(canvas: HTMLCanvasElement, file: File): void {
  // What the browser cannot decode keeps its icon.
  turn = turn.then(() => draw(canvas, file)).catch(() => {});
}
