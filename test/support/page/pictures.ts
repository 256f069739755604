import { mount, part } from './element.js';
import { eventually } from './wait.js';

/** Draws a picture whose quarters are red, green, blue and, at the bottom right, clear. */
export async function quarters(name = 'a.png', { width = 400, height = 200, type = 'image/png' } = {}) {
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d');
  ['#f00', '#0f0', '#00f'].forEach((colour, index) => {
    context.fillStyle = colour;
    context.fillRect((index % 2) * (width / 2), index > 1 ? height / 2 : 0, width / 2, height / 2);
  });
  return new File([await canvas.convertToBlob({ type })], name, { type });
}

/** A picture's size as it is shown, and the colours of its quarters in reading order. `-` is clear. */
export async function looksOf(blob) {
  const bitmap = await createImageBitmap(new Blob([await blob.arrayBuffer()]));
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d');
  context.drawImage(bitmap, 0, 0);
  const colours = [0, 1, 2, 3].map((index) => {
    const [red, green, blue, alpha] = context.getImageData(
      (index % 2 ? 0.75 : 0.25) * width,
      (index > 1 ? 0.75 : 0.25) * height,
      1,
      1,
    ).data;
    return alpha < 128 ? '-' : 'kbgcrmyw'[4 * (red > 127) + 2 * (green > 127) + (blue > 127)];
  });
  return `${width}x${height} ${colours.join('')}`;
}

/** Uploads a file with these attributes, and gives its transfer once that has an outcome. */
export async function sendPicture(file, attributes) {
  const [upload] = (await mount({ endpoint: '/upload', ...attributes })).addFiles([file]);
  await upload.finished.catch(() => {});
  return upload;
}

const TYPES = { heic: 'image/heic', avif: 'image/avif', gif: 'image/gif', mp4: 'video/mp4', mov: 'video/quicktime' };

/** One of the files that `test/fixtures/pictures/make.sh` makes. */
export async function placed(extension, name = `a.${extension}`) {
  const bytes = await (await fetch(`/test/fixtures/pictures/placed.${extension}`)).arrayBuffer();
  return new File([bytes], name, { type: TYPES[extension] });
}

/** The colours of the quarters of a canvas. */
export async function coloursOf(canvas) {
  return (await looksOf(await new Promise((resolve) => canvas.toBlob(resolve)))).split(' ')[1];
}

/** Waits for the thumbnail that a row has drawn. */
export function drawnThumbnail(row) {
  return eventually(() => part(row, 'thumbnail').querySelector('canvas').getContext('2d').canvas);
}
