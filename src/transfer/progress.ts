/** How far a transfer or a queue has come. What is unknown is `null`. */
export interface Progress {
  /** The file's own bytes that have left. Never more than `total`. */
  loaded: number;
  /** Bytes that the server has acknowledged. */
  confirmed: number;
  total: number | null;
  /** 0 to 100. It is 100 only when done. */
  percent: number | null;
  /** Bytes per second, over the last few seconds. */
  speed: number | null;
  /** Seconds left. */
  eta: number | null;
  /** Bytes should be moving, and are not. */
  stalled: boolean;
}

/** The most that unfinished work shows: anything higher would round to 100. */
const ALMOST = 99;

export function percentOf(bytes: number, total: number | null, done: boolean): number | null {
  if (done) return 100;
  return total === null ? null : Math.min(ALMOST, total && (100 * bytes) / total);
}

/** The part of a `Progress` that depends on time. */
export type Estimate = Pick<Progress, 'speed' | 'eta' | 'stalled'>;
