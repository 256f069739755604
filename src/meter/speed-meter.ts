import { Opening, SETTLING_MS } from './opening.js';
import { plannedRate, STEADY_WINDOW_MS, steadyRate, WINDOW_MS } from './rate-window.js';
import { LONGEST_PATIENCE_MS, StallDetector } from './stall-detector.js';
import { Timeline } from './timeline.js';

/** Less than two of axios's reports, which come three a second, make no speed. */
const SHORTEST_WINDOW_MS = 700;
/** What a server receives dips and catches up over this many round trips whenever a packet is lost. */
const RECOVERY_ROUND_TRIPS = 4;
/** After this share of the patience, the window moves on without a silent source, so the speed sinks before it stalls. */
const OVERDUE = 0.6;

/**
 * Turns byte counts into the speed of the last few seconds.
 *
 * Each report is spread over the time since its source's previous one, on a timeline. The speed is the rate in a window on that,
 * which ends where every source has reported, and grows while the link holds steady. It reaches back neither into the opening of
 * the run, when buffers fill, nor past a stall, which is a silence that the rhythm of the reports cannot explain.
 *
 * Reading changes nothing. Times are milliseconds on any one clock, and default to `performance.now()`.
 */
export class SpeedMeter {
  /** @internal The path's round trip. It is known where the counts come from the far end. */
  roundTripMs = 0;
  readonly #timeline = new Timeline();
  /** When each open source was last heard from. */
  readonly #sources = new Map<unknown, number>();
  #stalls = new StallDetector();
  #opening?: Opening;
  /** When the last stall ended. */
  #resumedMs?: number;
  #bytes = 0;

  /** All that it has counted since it was last reset. */
  get bytes(): number {
    return this.#bytes;
  }

  /** @internal How far the counts ran ahead of the link while the run opened. Those bytes are still on their way. */
  get leadBytes(): number {
    return this.#opening?.leadBytes ?? 0;
  }

  /** Says that a source starts now, so that its first report is spread over the time it took. Optional. */
  open(source: unknown, timeMs: number = performance.now()): void {
    this.#opening ??= new Opening(timeMs, this.#timeline);
    this.#sources.set(source, timeMs);
  }

  /** Counts the bytes that moved since this source's previous report. A source is any value that names it. */
  add(bytes: number, timeMs: number = performance.now(), source?: unknown): void {
    if (!(bytes >= 0 && Number.isFinite(bytes + timeMs))) {
      throw new RangeError(`A meter takes a finite count of bytes and a finite time, not ${bytes} and ${timeMs}.`);
    }
    if (!bytes) return;
    if (!this.#sources.has(source)) this.open(source, timeMs);
    const heardMs = this.#sources.get(source)!;
    const fromMs = Math.min(heardMs, timeMs);
    if (this.stalled(timeMs) && !this.#makesUpForSilence(bytes, timeMs)) this.#resumedMs = timeMs;
    // Sources that nobody closed must not pile up.
    for (const [other, otherMs] of this.#sources) if (timeMs - otherMs > 2 * LONGEST_PATIENCE_MS) this.close(other);
    this.#timeline.spread(bytes, fromMs, timeMs);
    this.#bytes += bytes;
    this.#sources.set(source, Math.max(heardMs, timeMs));
    // A longer gap may be an outage, and is no guide to the rhythm.
    this.#stalls.note(timeMs, Math.min(timeMs - fromMs, this.patienceMs));
    this.#opening!.weigh(this.#window(timeMs)[0]);
  }

  /** Says that a source will report no more, so that the meter does not wait for it. */
  close(source?: unknown): void {
    this.#sources.delete(source);
  }

  /** Bytes per second: `null` until there is enough to go on, and 0 once bytes have stopped. */
  speed(timeMs: number = performance.now()): number | null {
    if (this.stalled(timeMs)) return 0;
    const [endMs, spanMs] = this.#window(timeMs);
    const opening = this.#resumedMs === undefined ? this.#opening : undefined;
    if (!spanMs) return opening?.earlySpeed(endMs) ?? null;
    const shortestMs = Math.max(WINDOW_MS, RECOVERY_ROUND_TRIPS * this.roundTripMs);
    const speed = steadyRate(this.#timeline, endMs, Math.min(shortestMs, STEADY_WINDOW_MS, spanMs), spanMs - SETTLING_MS);
    // Buffers may still be growing in a young run. That only ever inflates, so the lower figure is truer.
    return opening && spanMs < WINDOW_MS ? Math.min(speed, opening.rate(endMs)) : speed;
  }

  /** The speed to plan with. It is `speed`, drawn towards a longer mean as far as the link is given to wobbling. */
  outlook(timeMs: number = performance.now()): number | null {
    const speed = this.speed(timeMs);
    const [endMs, spanMs] = this.#window(timeMs);
    // An early speed is too rough to plan with.
    return speed && (spanMs ? plannedRate(this.#timeline, endMs, spanMs, speed) : null);
  }

  /** @internal The mean of the last three seconds or fewer, with the opening left in, and how long a time it covers. */
  rough(timeMs: number = performance.now()): [speed: number, spanMs: number] {
    const [endMs] = this.#window(timeMs);
    const spanMs = Math.max(0, Math.min(3000, endMs - (this.#opening?.startMs ?? endMs)));
    return [this.#timeline.rate(endMs - spanMs, endMs), spanMs];
  }

  /** How long ago the open sources reported, on average. Bytes have moved since that are not counted yet. */
  lagMs(timeMs: number = performance.now()): number {
    let lagMs = 0;
    for (const heardMs of this.#sources.values()) lagMs += Math.min(this.patienceMs, Math.max(0, timeMs - heardMs));
    return lagMs / (this.#sources.size || 1);
  }

  /** Whether bytes have stopped for longer than the usual gap between reports can explain. */
  stalled(timeMs: number = performance.now()): boolean {
    return timeMs - (this.#stalls.newestMs ?? timeMs) > this.patienceMs;
  }

  /** The silence that counts as a stall: 2.5 seconds, or more on a link so slow that reports come seconds apart. */
  get patienceMs(): number {
    const { newestMs = -Infinity, patienceMs } = this.#stalls;
    return Math.max(patienceMs, this.#opening?.patienceMs(newestMs, this.#bytes) ?? 0);
  }

  /** Forgets everything. */
  reset(): void {
    this.#timeline.clear();
    this.#sources.clear();
    this.#stalls = new StallDetector();
    this.#opening = this.#resumedMs = undefined;
    this.#bytes = this.roundTripMs = 0;
  }

  /** A report that a hidden tab's timer held up brings at least half of what the earlier speed would have. */
  #makesUpForSilence(bytes: number, timeMs: number): boolean {
    const newestMs = this.#stalls.newestMs!;
    return (1000 * bytes) / (timeMs - newestMs) >= this.#timeline.rate(newestMs - WINDOW_MS, newestMs) / 2;
  }

  /** The stretch that can be measured: its end, which every source has reported for, and its length, or 0. */
  #window(timeMs: number): [endMs: number, spanMs: number] {
    let endMs = this.#stalls.newestMs;
    if (endMs === undefined) return [0, 0];
    const { patienceMs } = this;
    for (const heardMs of this.#sources.values()) if (timeMs - heardMs <= patienceMs) endMs = Math.min(endMs, heardMs);
    endMs = Math.max(endMs, timeMs - OVERDUE * patienceMs);
    // No buffer comes before the counts of the far end.
    const { burstEndMs, filledMs } = this.#opening!;
    const spanMs = endMs - (this.#resumedMs ?? (this.roundTripMs ? burstEndMs : filledMs));
    return [endMs, spanMs < SHORTEST_WINDOW_MS ? 0 : spanMs];
  }
}
