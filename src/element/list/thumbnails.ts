import { css } from 'lit';
import { downscale } from '../../images/preview.js';
import { addStyles } from '../styles/adopt.js';

const LEAST_SIDE_PIXELS = 80;
const MOST_SIDE_PIXELS = 480;

/** These rules load with the first image. Over a picture, an outcome's icon becomes a badge. */
const styles = css`
  .thumbnail:has(canvas) {
    position: relative;
  }
  .thumbnail canvas {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    border-radius: inherit;
    object-fit: cover;
  }
  .thumbnail canvas ~ .icon {
    display: none;
  }
  :is(.done, .failed) .thumbnail canvas ~ .icon {
    display: grid;
    position: absolute;
    inset-block-end: -0.25em;
    inset-inline-end: -0.25em;
    padding: 0.1em;
    border-radius: 50%;
    background: var(--_tone);
    color: Canvas;
    stroke-width: 2.5;
    outline: 1.5px solid Canvas;
  }
  @media (forced-colors) {
    :is(.done, .failed) .thumbnail canvas ~ .icon {
      background: Canvas;
      color: CanvasText;
    }
  }
`;

/** The few kilobytes that spare a second decoding when a row comes back, or `null` for what cannot be decoded. */
const previews = new WeakMap<File, { image: Blob; sidePixels: number } | null>();
/** The file of each box at the start of a row. */
const pictures = new WeakMap<Element, File>();
const inView = new WeakSet<Element>();
let turn: Promise<unknown> = Promise.resolve();

/** A canvas needs no object URL, so it passes any content security policy. */
function canvasOf(picture: ImageBitmap | OffscreenCanvas): HTMLCanvasElement {
  const { width, height } = picture;
  const canvas = Object.assign(document.createElement('canvas'), { width, height, ariaHidden: 'true' });
  canvas.getContext('2d', { willReadFrequently: true })!.drawImage(picture, 0, 0);
  return canvas;
}

async function show(thumbnail: Element, boxPixels: number): Promise<void> {
  const file = pictures.get(thumbnail);
  const wanted = (): boolean =>
    pictures.get(thumbnail) === file && inView.has(thumbnail) && !thumbnail.querySelector('canvas');
  if (!file || !wanted() || previews.get(file) === null) return;
  const sidePixels = Math.min(MOST_SIDE_PIXELS, Math.max(LEAST_SIDE_PIXELS, Math.round(boxPixels)));
  const preview = previews.get(file);
  if (preview && preview.sidePixels >= sidePixels) {
    const bitmap = await createImageBitmap(preview.image);
    if (wanted()) thumbnail.prepend(canvasOf(bitmap));
    return bitmap.close();
  }
  previews.set(file, null);
  const small = await downscale(file, sidePixels);
  if (wanted()) thumbnail.prepend(canvasOf(small));
  previews.set(file, { image: await small.convertToBlob({ type: 'image/webp', quality: 0.9 }), sidePixels });
}

function release(thumbnail: Element): void {
  inView.delete(thumbnail);
  const canvas = thumbnail.querySelector('canvas');
  // An empty canvas gives its pixels back at once, without waiting to be collected.
  if (canvas) canvas.width = canvas.height = 0;
  canvas?.remove();
}

const observer = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting, boundingClientRect: box } of entries) {
    if (!isIntersecting) {
      release(target);
      continue;
    }
    inView.add(target);
    // One at a time, since a decoded photo takes some 50 MB. What cannot be decoded keeps its icon.
    turn = turn.then(() => show(target, Math.max(box.width, box.height) * devicePixelRatio)).catch(() => {});
  }
});

/** Shows a row's picture whenever the row is in view. The observer's hold on it is weak. */
export function watchThumbnail(thumbnail: Element, file: File): void {
  const root = thumbnail.getRootNode();
  if (!('host' in root)) return;
  addStyles(root as ShadowRoot, [styles]);
  pictures.set(thumbnail, file);
  // Its file may have been exchanged for a cropped one.
  release(thumbnail);
  observer.unobserve(thumbnail);
  observer.observe(thumbnail);
}
