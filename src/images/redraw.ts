import type { Crop } from './crop-frame.js';
import type { Matrix } from './upright.js';

export interface RedrawJob {
  /** A bitmap or a frame is closed once it has been read. */
  file: Blob | ImageBitmap | VideoFrame;
  /** Turns the picture upright, where the browser does not. */
  matrix?: Matrix;
  /** The width and height that the result must fit into. */
  box?: [number, number];
  crop?: Crop;
  /** Without it, the picture is only measured. */
  type?: string;
  quality?: number;
  /** Encode it even if it fits and is not cropped. */
  always?: boolean;
}

/** The upright size of the picture after the crop and before scaling, and the new picture if one was made. */
export interface Redrawn {
  width: number;
  height: number;
  blob?: Blob;
}

/** Decodes, crops, scales and encodes. Its source text also runs as a worker, so it must use nothing outside itself. */
export function redraw({ file, matrix, box, crop, type, quality, always }: RedrawJob): Promise<Redrawn> {
  // The browser applies the orientation of a JPEG, AVIF or HEIC as it decodes.
  return createImageBitmap(file).then((bitmap) => {
    if ('close' in file) file.close();
    const sideways = matrix && !matrix[0];
    const width = sideways ? bitmap.height : bitmap.width;
    const height = sideways ? bitmap.width : bitmap.height;
    const turns = crop ? crop.turns : 0;
    const turnedWidth = turns % 2 ? height : width;
    const turnedHeight = turns % 2 ? width : height;
    let cutWidth = turnedWidth * (crop ? crop.width : 1);
    let cutHeight = turnedHeight * (crop ? crop.height : 1);
    if (crop && crop.ratio) {
      // The frame was set on a preview, whose sides are rounded to whole pixels.
      cutWidth = Math.min(cutWidth, cutHeight * crop.ratio);
      cutHeight = cutWidth / crop.ratio;
    }
    const size = { width: Math.round(cutWidth), height: Math.round(cutHeight) };
    const scale = box ? Math.min(1, box[0] / cutWidth, box[1] / cutHeight) : 1;
    if (!type || !(always || scale < 1 || turns || cutWidth < width || cutHeight < height)) {
      bitmap.close();
      return size;
    }
    const canvas = new OffscreenCanvas(
      Math.max(1, Math.round(cutWidth * scale)),
      Math.max(1, Math.round(cutHeight * scale)),
    );
    // In software, since the pixels are read straight back.
    const context = canvas.getContext('2d', { willReadFrequently: true })!;
    if (type === 'image/jpeg') {
      // JPEG has no transparency, and would make it black.
      context.fillStyle = '#fff';
      context.fillRect(0, 0, canvas.width, canvas.height);
    }
    // Down to half the size, the quick filter reads every pixel too.
    context.imageSmoothingQuality = scale < 0.5 ? 'medium' : 'low';
    context.scale(canvas.width / cutWidth, canvas.height / cutHeight);
    context.translate(turnedWidth * (0.5 - (crop ? crop.x : 0)), turnedHeight * (0.5 - (crop ? crop.y : 0)));
    context.rotate((turns * Math.PI) / 2);
    if (matrix) context.transform(matrix[0], matrix[1], matrix[2], matrix[3], 0, 0);
    context.drawImage(bitmap, -bitmap.width / 2, -bitmap.height / 2);
    const encoding = canvas.convertToBlob({ type, quality });
    bitmap.close();
    return encoding.then((blob) => {
      canvas.width = 0;
      return { width: size.width, height: size.height, blob };
    });
  });
}
