import type { Transfer } from '../transfer/transfer.js';

/** A part of a picture, as shares of its width and height after it has been turned. */
export interface CropFrame {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Crop extends CropFrame {
  /** Quarter turns, clockwise. */
  turns: number;
  /** The width over the height that the result must have. */
  ratio?: number;
}

/** What the person has chosen for each upload, or will. It is nothing for a picture that stays as it is. */
export const crops = new WeakMap<Transfer, Promise<Crop | undefined>>();

const LEAST_SHARE = 0.05;

const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

/** The largest frame in the middle. `shape` is its width over its height, in shares, if that is fixed. */
export function largestFrame(shape?: number): CropFrame {
  const [width, height] = [Math.min(1, shape ?? 1), Math.min(1, 1 / (shape ?? 1))];
  return { x: (1 - width) / 2, y: (1 - height) / 2, width, height };
}

export function movedFrame(frame: CropFrame, dx: number, dy: number): CropFrame {
  return { ...frame, x: clamp(frame.x + dx, 0, 1 - frame.width), y: clamp(frame.y + dy, 0, 1 - frame.height) };
}

/** Drags one corner, given as -1 or 1 on each axis, while the opposite one stays. */
export function resizedFrame(
  frame: CropFrame,
  [across, down]: readonly [number, number],
  [dx, dy]: [number, number],
  shape?: number,
): CropFrame {
  const anchorX = across > 0 ? frame.x : frame.x + frame.width;
  const anchorY = down > 0 ? frame.y : frame.y + frame.height;
  const mostWidth = across > 0 ? 1 - anchorX : anchorX;
  const mostHeight = down > 0 ? 1 - anchorY : anchorY;
  let width = clamp(frame.width + across * dx, LEAST_SHARE, mostWidth);
  let height = clamp(frame.height + down * dy, LEAST_SHARE, mostHeight);
  if (shape) {
    const wanted = Math.abs(dx) > Math.abs(dy) * shape ? width : height * shape;
    width = Math.min(wanted, mostWidth, mostHeight * shape);
    height = width / shape;
  }
  return { x: across > 0 ? anchorX : anchorX - width, y: down > 0 ? anchorY : anchorY - height, width, height };
}
