import { isDrawing, type ImageDecoder } from '../../images/decodable.js';
import { downscale } from '../../images/preview.js';
import { upright } from '../../images/upright.js';
import { accepts } from '../../intake/accept.js';
import type { ExistingFile } from '../../transfer/existing-file.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { linkUrl, pictureUrl } from '../safe-url.js';

/** The shorter side of a picture that has to be drawn, because an `<img>` cannot show it. */
const DRAWN_PIXELS = 2000;

/** What there is to show of a row: the picture or video itself, and a small picture in case that fails. */
interface Sources {
  isVideo: boolean;
  whole?: File | string;
  small?: string;
}

function sourcesOf({ name, type, file, existing, response, thumbnail }: ManagedTransfer): Sources {
  const stored = Object(existing && !file ? response?.body : undefined) as Partial<ExistingFile>;
  const isPicture = accepts('image/*', name, type);
  const isVideo = !isPicture && accepts('video/*', name, type);
  return {
    isVideo,
    whole: isPicture || isVideo ? (file ?? linkUrl(stored.url)) : undefined,
    small: pictureUrl(thumbnail) ?? pictureUrl(stored.thumbnail),
  };
}

export function isViewable(upload: ManagedTransfer): boolean {
  const { whole, small } = sourcesOf(upload);
  return Boolean(whole ?? small);
}

/** The element that shows a row large, once it has loaded, or nothing if no way works. The signal frees what it holds. */
export async function loadContent(
  upload: ManagedTransfer,
  decodeImage: ImageDecoder,
  signal: AbortSignal,
): Promise<HTMLElement | undefined> {
  const { isVideo, whole, small } = sourcesOf(upload);
  const urlOf = (source: File | string): string => {
    signal.throwIfAborted();
    if (typeof source === 'string') return source;
    const url = URL.createObjectURL(source);
    signal.addEventListener('abort', () => URL.revokeObjectURL(url));
    return url;
  };
  const ways: (() => Promise<HTMLElement | undefined>)[] = [];
  if (whole && isVideo) ways.push(async () => loadVideo(urlOf(whole), signal));
  else if (typeof whole === 'string') ways.push(() => loadImage(whole));
  else if (whole) {
    // At an object URL, a drawing that is opened in a tab would run its scripts as the page.
    if (isDrawing(whole)) ways.push(async () => loadImage(await dataUrlOf(whole)));
    else ways.push(async () => ((await upright(whole)).matrix ? undefined : loadImage(urlOf(whole))));
    ways.push(() => drawPicture(whole, decodeImage));
  }
  if (small) ways.push(() => loadImage(small));
  for (const way of ways) {
    const content = signal.aborted ? undefined : await way().catch(() => undefined);
    if (!content) continue;
    if (content instanceof HTMLImageElement) content.alt = upload.name;
    else content.ariaLabel = upload.name;
    return content;
  }
}

function loadImage(src: string): Promise<HTMLElement> {
  const image = new Image();
  return new Promise((resolve, reject) => Object.assign(image, { onload: () => resolve(image), onerror: reject, src }));
}

function loadVideo(src: string, signal: AbortSignal): Promise<HTMLElement | undefined> {
  const video = Object.assign(document.createElement('video'), {
    controls: true,
    playsInline: true,
    preload: 'metadata',
  });
  signal.addEventListener('abort', () => {
    video.removeAttribute('src');
    video.load();
  });
  return new Promise((resolve, reject) => {
    // A browser that knows only the sound's codec would show a black box.
    video.onloadedmetadata = () => resolve(video.videoWidth ? video : undefined);
    Object.assign(video, { onerror: reject, src });
  });
}

async function drawPicture(file: File, decodeImage: ImageDecoder): Promise<HTMLElement> {
  const picture = await downscale(file, DRAWN_PIXELS, { decodeImage, isLarge: true });
  const { width, height } = picture;
  const canvas = Object.assign(document.createElement('canvas'), { width, height, role: 'img' });
  canvas.getContext('2d')!.drawImage(picture, 0, 0);
  return canvas;
}

function dataUrlOf(drawing: File): Promise<string> {
  const reader = new FileReader();
  return new Promise((resolve, reject) => {
    Object.assign(reader, { onload: () => resolve(reader.result as string), onerror: reject });
    reader.readAsDataURL(drawing.slice(0, drawing.size, 'image/svg+xml'));
  });
}
