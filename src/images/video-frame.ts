import { redrawInTurn } from './worker-pool.js';

/** Some browsers neither load nor refuse a video, and those after it must have their turn. */
const PATIENCE_MS = 15_000;
/** The very first frame is often black, and one that is far in takes long to reach. */
const [FRAME_SHARE, LATEST_FRAME_SECONDS] = [0.1, 0.5];

export interface VideoStill {
  /** Upright, with its shorter side at most as long as was asked. */
  picture: OffscreenCanvas;
  /** It is not finite for a recording that does not state its length. */
  seconds: number;
}

/** A frame from near the start of a video. The browser reads only what that needs. Rejects what it cannot decode. */
export async function videoStill(file: Blob, sidePixels: number): Promise<VideoStill> {
  const video = Object.assign(document.createElement('video'), { muted: true, playsInline: true, preload: 'metadata' });
  const url = URL.createObjectURL(file);
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await new Promise((resolve, reject) => {
      const fail = (): void => reject(new RangeError('The video cannot be decoded.'));
      timer = setTimeout(fail, PATIENCE_MS);
      video.onerror = fail;
      video.onseeked = resolve;
      video.onloadedmetadata = () => {
        // A browser that knows only the sound's codec plays that alone.
        if (!video.videoWidth) fail();
        else video.currentTime = Math.min(LATEST_FRAME_SECONDS, video.duration * FRAME_SHARE || 0);
      };
      video.src = url;
    });
    const scale = Math.min(1, sidePixels / Math.min(video.videoWidth, video.videoHeight));
    const size: [number, number] = [Math.ceil(video.videoWidth * scale), Math.ceil(video.videoHeight * scale)];
    const small = await scaleInWorker(video, size);
    const picture = draw(small ?? video, size);
    small?.close();
    return { picture, seconds: video.duration };
  } finally {
    clearTimeout(timer);
    // This gives the decoder back at once. A page may have only so many.
    video.removeAttribute('src');
    video.load();
    URL.revokeObjectURL(url);
  }
}

/** Converting the colours of a 4K frame would hold up the page. Where frames know nothing of rotation, they would lie on their side. */
async function scaleInWorker(video: HTMLVideoElement, box: [number, number]): Promise<ImageBitmap | undefined> {
  if (!('VideoFrame' in globalThis && 'rotation' in VideoFrame.prototype)) return;
  let frame: VideoFrame | undefined;
  try {
    frame = new VideoFrame(video);
    const redrawn = await redrawInTurn({ file: frame, box, type: 'image/png', always: true }, () => true);
    return redrawn?.blob && (await createImageBitmap(redrawn.blob));
  } catch {
    // The element has no frame to hand out yet, though it can draw one.
  } finally {
    frame?.close();
  }
}

function draw(frame: CanvasImageSource, size: [number, number]): OffscreenCanvas {
  const canvas = new OffscreenCanvas(...size);
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.imageSmoothingQuality = 'medium';
  context.drawImage(frame, 0, 0, ...size);
  return canvas;
}
