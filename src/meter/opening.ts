import { STEADY_WINDOW_MS, WINDOW_MS } from './rate-window.js';
import type { Timeline } from './timeline.js';

/** The socket's buffers take their fill at once. */
const BURST_MS = 300;
/** By then they have stopped growing, and reports tell of the link. */
const FILLED_MS = 1000;
/** The router's queue goes on filling for this much longer. */
export const SETTLING_MS = 1500;
/** Above this speed the buffers are a small part of what is reported, and the burst drains in a moment. */
const FAST_BYTES_PER_SECOND = 500_000;
/** A slower link may be silent for this long while it drains the burst. */
const DRAINING_MS = 12_000;

/** The start of a run. Buffers fill then, so the counts run ahead of the link, by bytes that stay on their way until the end. */
export class Opening {
  /** How far the counts have run ahead. */
  leadBytes = 0;
  readonly burstEndMs: number;
  readonly filledMs: number;
  readonly #timeline: Timeline;

  constructor(
    readonly startMs: number,
    timeline: Timeline,
  ) {
    this.burstEndMs = startMs + BURST_MS;
    this.filledMs = startMs + FILLED_MS;
    this.#timeline = timeline;
  }

  /** The mean since the burst. It is the only figure there is before the buffers are full. */
  rate(endMs: number): number {
    return this.#timeline.rate(this.burstEndMs, endMs);
  }

  /** That mean, where it is good enough to show. */
  earlySpeed(endMs: number): number | null {
    const speed = endMs - this.burstEndMs >= BURST_MS ? this.rate(endMs) : 0;
    return speed > FAST_BYTES_PER_SECOND ? speed : null;
  }

  /** The silence that it can explain, given the time of the last report and all the bytes so far. */
  patienceMs(newestMs: number, bytes: number): number {
    const spanMs = 2 * FILLED_MS;
    return newestMs - this.startMs <= spanMs && bytes < (FAST_BYTES_PER_SECOND * spanMs) / 1000 ? DRAINING_MS : 0;
  }

  /** Finds the lead: what was counted until the run settled, beyond the rate that it settled at. */
  weigh(endMs: number): void {
    const settledMs = Math.max(this.filledMs + SETTLING_MS, endMs - WINDOW_MS);
    if (endMs - settledMs < FILLED_MS || endMs - this.startMs > STEADY_WINDOW_MS) return;
    const settled = this.#timeline.rate(settledMs, endMs);
    const surplus = this.#timeline.rate(this.startMs, settledMs) - settled;
    // More than half a second's worth is a link that slowed down, not a buffer.
    this.leadBytes = Math.max(0, Math.min(settled / 2, (surplus * (settledMs - this.startMs)) / 1000));
  }
}
