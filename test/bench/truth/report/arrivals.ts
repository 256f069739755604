import type { Arrivals } from '../run.js';

const bytesAt = (arrivals: Arrivals, timeMs: number) => arrivals.findLast(([ms]) => ms <= timeMs)?.[1] ?? 0;

export const lastByteMs = (arrivals: Arrivals): number => arrivals.at(-1)?.[0] ?? 0;

export function bytesPerSecond(arrivals: Arrivals, fromMs: number, toMs: number): number {
  return (1000 * (bytesAt(arrivals, toMs) - bytesAt(arrivals, fromMs))) / (toMs - fromMs);
}
