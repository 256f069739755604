import { html, render } from 'lit';
import type { ImageDecoder } from '../../images/decodable.js';
import { downscale } from '../../images/preview.js';
import { videoStill } from '../../images/video-frame.js';
import { accepts } from '../../intake/accept.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { pictureUrl } from '../safe-url.js';
import { addStyles } from '../styles/adopt.js';
import { thumbnailStyles } from '../styles/thumbnail-styles.js';
import type { View } from '../templates/view.js';

const LEAST_SIDE_PIXELS = 80;
const MOST_SIDE_PIXELS = 480;

/** What the box at the start of a row is to show. */
interface Subject {
  file: File | null;
  isVideo: boolean;
  /** From `upload.thumbnail`, until it fails to load. */
  url?: string;
  decodeImage: ImageDecoder;
  locale?: string;
}

/** The few kilobytes that spare a second decoding when a row comes back. */
const previews = new WeakMap<File, { image: Blob; sidePixels: number; seconds?: number }>();
/** The files that cannot be decoded, and the decoder with which that was tried. */
const failures = new WeakMap<File, ImageDecoder>();
const subjects = new WeakMap<Element, Subject>();
const inView = new WeakSet<Element>();
/** One at a time, since a decoded photo takes some 50 MB. A slow video holds up no photo. */
const turns = { picture: Promise.resolve(), video: Promise.resolve() };

/** A canvas needs no object URL, so it passes any content security policy. */
function canvasOf(picture: ImageBitmap | OffscreenCanvas): HTMLCanvasElement {
  const { width, height } = picture;
  const canvas = Object.assign(document.createElement('canvas'), { width, height, ariaHidden: 'true' });
  canvas.getContext('2d', { willReadFrequently: true })!.drawImage(picture, 0, 0);
  return canvas;
}

/** As a player shows it: `0:07` or `1:02:03`. */
function clockText(seconds: number, locale?: string): string {
  const whole = Math.max(1, Math.round(seconds));
  const fields = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60].slice(whole < 3600 ? 1 : 0);
  return fields.map((field, index) => field.toLocaleString(locale, { minimumIntegerDigits: index ? 2 : 1 })).join(':');
}

/** Puts a picture into the box, with a video's length. */
function place(thumbnail: Element, picture: Element, { locale }: Subject, seconds?: number): void {
  thumbnail.prepend(picture);
  if (!Number.isFinite(seconds)) return;
  const holder = document.createDocumentFragment();
  render(html`<span class="duration" part="duration">${clockText(seconds!, locale)}</span>`, holder);
  picture.after(holder.firstElementChild!);
}

async function show(thumbnail: Element, subject: Subject, boxPixels: number): Promise<void> {
  const { file, decodeImage } = subject;
  const wanted = (): boolean =>
    subjects.get(thumbnail) === subject && inView.has(thumbnail) && !thumbnail.querySelector('canvas');
  if (!file || !wanted() || (failures.has(file) && failures.get(file) === decodeImage)) return;
  const sidePixels = Math.min(MOST_SIDE_PIXELS, Math.max(LEAST_SIDE_PIXELS, Math.round(boxPixels)));
  const preview = previews.get(file);
  if (preview && preview.sidePixels >= sidePixels) {
    const bitmap = await createImageBitmap(preview.image);
    if (wanted()) place(thumbnail, canvasOf(bitmap), subject, preview.seconds);
    return bitmap.close();
  }
  failures.set(file, decodeImage);
  const { picture, seconds } = subject.isVideo
    ? await videoStill(file, sidePixels)
    : { picture: await downscale(file, sidePixels, { decodeImage }), seconds: undefined };
  failures.delete(file);
  if (wanted()) place(thumbnail, canvasOf(picture), subject, seconds);
  previews.set(file, { image: await picture.convertToBlob({ type: 'image/webp', quality: 0.9 }), sidePixels, seconds });
}

/** Whatever the row shows stays until this picture has arrived. If it does not, the row has one of its own. */
function showServed(thumbnail: Element, subject: Subject): void {
  const image = Object.assign(new Image(), { className: 'served', alt: '', draggable: false });
  image.onload = () => {
    if (subjects.get(thumbnail) !== subject) return;
    empty(thumbnail);
    place(thumbnail, image, subject, subject.file ? previews.get(subject.file)?.seconds : undefined);
  };
  image.onerror = () => subjects.get(thumbnail) === subject && watch(thumbnail, { ...subject, url: undefined });
  image.src = subject.url!;
}

function empty(thumbnail: Element): void {
  const canvas = thumbnail.querySelector('canvas');
  // An empty canvas gives its pixels back at once, without waiting to be collected.
  if (canvas) canvas.width = canvas.height = 0;
  for (const shown of thumbnail.querySelectorAll('canvas, .served, .duration')) shown.remove();
}

const observer = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting, boundingClientRect: box } of entries) {
    const subject = subjects.get(target)!;
    if (!isIntersecting) {
      inView.delete(target);
      empty(target);
    } else if (subject.url) showServed(target, subject);
    else {
      inView.add(target);
      const kind = subject.isVideo ? 'video' : 'picture';
      const boxPixels = Math.max(box.width, box.height) * devicePixelRatio;
      // What cannot be decoded keeps its icon.
      turns[kind] = turns[kind].then(() => show(target, subject, boxPixels)).catch(() => {});
    }
  }
});

function watch(thumbnail: Element, subject: Subject): void {
  subjects.set(thumbnail, subject);
  inView.delete(thumbnail);
  // Its file may have been exchanged for a cropped one.
  if (!subject.url) empty(thumbnail);
  observer.unobserve(thumbnail);
  observer.observe(thumbnail);
}

/** Shows a row's picture whenever the row is in view. The observer's hold on it is weak. */
export function watchThumbnail(thumbnail: Element, file: File | null, upload: ManagedTransfer, view: View): void {
  const root = thumbnail.getRootNode();
  if (!('host' in root)) return;
  addStyles(root as ShadowRoot, [thumbnailStyles]);
  const { decodeImage, transform } = view.engine.owners.optionsOf(upload.owner);
  const isVideo = !accepts('image/*', upload.name, upload.type);
  const subject = {
    // Cleaning changes no frame, so it calls for no new thumbnail.
    file: file && isVideo && !transform ? upload.pickedFile : file,
    isVideo,
    url: pictureUrl(upload.thumbnail),
    decodeImage,
    locale: view.translator.format.locale,
  };
  const before = subjects.get(thumbnail);
  // A picture that is about to be scaled keeps the thumbnail that it has.
  const isSame = before && !before.url && !subject.url && (!subject.file || subject.file === before.file);
  if (!isSame) watch(thumbnail, subject);
}
