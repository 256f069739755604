import { Timeline } from './timeline.js';

/** A run opens with buffers filling, which says nothing about the link. */
const OPENING_MS = 1000;
const SHORTEST_WINDOW_MS = 700;
const WINDOW_MS = 2500;
const PATIENCE_MS = 3000;
const LONGEST_PATIENCE_MS = 30_000;

/**
 * Turns byte counts into the speed of the last few seconds.
 *
 * Each report is spread over the time since its source's previous one, and the window ends where every source has
 * reported, so lumpy, late and interleaved reports do not move the figure. Reading changes nothing. Times are
 * milliseconds on any one clock, and default to `performance.now()`.
 */
export class SpeedMeter {
  #timeline = new Timeline();
  /** When each open source was last heard from. */
  #sources = new Map<unknown, number>();
  #startMs?: number;
  /** When bytes last began to flow: the start, or the end of a silence. */
  #flowMs = 0;
  #newestMs?: number;
  /** The longest recent gap between two reports of one source. */
  #gapMs = 0;

  /** Says that a source starts now, so that its first report is spread over the time it took. Optional. */
  open(source: unknown, timeMs: number = performance.now()): void {
    if (this.#startMs === undefined) this.#flowMs = this.#startMs = timeMs;
    this.#sources.set(source, timeMs);
  }

  /** Counts the bytes that moved since this source's previous report. A source is any value that names it. */
  add(bytes: number, timeMs: number = performance.now(), source?: unknown): void {
    if (!(bytes >= 0 && Number.isFinite(bytes + timeMs))) {
      throw new RangeError(`A meter takes a finite count of bytes and a finite time, not ${bytes} and ${timeMs}.`);
    }
    if (!bytes) return;
    if (!this.#sources.has(source)) this.open(source, timeMs);
    const fromMs = Math.min(this.#sources.get(source)!, timeMs);
    if (this.stalled(timeMs)) this.#flowMs = timeMs;
    // Sources that nobody closed must not pile up.
    for (const [other, heardMs] of this.#sources) {
      if (other !== source && timeMs - heardMs > 2 * LONGEST_PATIENCE_MS) this.close(other);
    }
    this.#timeline.spread(bytes, fromMs, timeMs);
    this.#sources.set(source, Math.max(this.#sources.get(source)!, timeMs));
    this.#newestMs = Math.max(this.#newestMs ?? timeMs, timeMs);
    this.#gapMs = Math.max(timeMs - fromMs, 0.8 * this.#gapMs);
  }

  /** Says that a source will report no more, so that the meter does not wait for it. */
  close(source?: unknown): void {
    this.#sources.delete(source);
  }

  /** Bytes per second: `null` until there is enough to go on, and 0 once bytes have stopped. */
  speed(timeMs: number = performance.now()): number | null {
    if (this.#newestMs === undefined) return null;
    if (this.stalled(timeMs)) return 0;
    const endMs = this.#horizon(timeMs);
    for (const sinceMs of [this.#flowMs, this.#startMs!]) {
      const spanMs = endMs - sinceMs - OPENING_MS;
      if (spanMs >= SHORTEST_WINDOW_MS) return this.#timeline.rate(endMs - Math.min(spanMs, WINDOW_MS), endMs);
    }
    return null;
  }

  /** Whether bytes have stopped for longer than the usual gap between reports can explain. */
  stalled(timeMs: number = performance.now()): boolean {
    return this.#newestMs !== undefined && timeMs - this.#newestMs > this.patienceMs;
  }

  /** The silence that counts as a stall: three seconds, or more on a link so slow that reports come seconds apart. */
  get patienceMs(): number {
    return Math.min(LONGEST_PATIENCE_MS, Math.max(PATIENCE_MS, 2.5 * this.#gapMs));
  }

  /** Forgets everything. */
  reset(): void {
    this.#timeline.clear();
    this.#sources.clear();
    this.#startMs = this.#newestMs = undefined;
    this.#gapMs = 0;
  }

  /** The newest time that every source has reported for. An overdue source holds it back only so long. */
  #horizon(timeMs: number): number {
    const patienceMs = this.patienceMs;
    let endMs = this.#newestMs!;
    for (const heardMs of this.#sources.values()) if (timeMs - heardMs <= patienceMs) endMs = Math.min(endMs, heardMs);
    return Math.max(endMs, timeMs - 0.6 * patienceMs);
  }
}
