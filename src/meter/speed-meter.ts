import { Timeline } from './timeline.js';

/** A run opens with buffers filling, which says nothing about the link. */
const OPENING_MS = 1000;
/** After a silence the buffers are full already. */
const REOPENING_MS = 300;
const EARLY_WINDOW_MS = 300;
const EARLY_LEAST_SPEED = 500_000;
const SHORTEST_WINDOW_MS = 700;
const WINDOW_MS = 2500;
/** While the speed holds, the window grows up to this, and the jitter of reports averages out. */
const STEADY_WINDOW_MS = 8000;
/** It does not grow back into this much of a run's start, when the router's queue was still filling. */
const SETTLING_MS = 1500;
/** How far two windows of a steady link differ, because the browser looks only every 100 ms. */
const JITTER = 0.05;
/** And by this many bytes besides, because the operating system takes them in lumps of twice as many. */
const JITTER_BYTES = 32_000;
const OUTLOOK_MS = 15_000;
const PATIENCE_MS = 2500;
/** Until reports have shown their rhythm, silence may only mean that a slow link is draining the opening burst. */
const OPENING_PATIENCE_MS = 12_000;
/** An opening burst of more than this proves a link too fast for that. */
const SMALL_BURST_BYTES = 1_000_000;
const LONGEST_PATIENCE_MS = 30_000;

/**
 * Turns byte counts into the speed of the last few seconds.
 *
 * Each report is spread over the time since its source's previous one, and the window ends where every source has
 * reported, so lumpy, late and interleaved reports do not move the figure. Reading changes nothing. Times are
 * milliseconds on any one clock, and default to `performance.now()`.
 */
export class SpeedMeter {
  /**
   * @internal The path's round trip, where it is known. What a server receives dips and catches up over a few of them
   * whenever a packet is lost, so the window is no shorter.
   */
  roundTripMs = 0;
  /** @internal How far the counts ran ahead of the link while the run opened. Those bytes are still on their way. */
  leadBytes = 0;
  #timeline = new Timeline();
  /** When each open source was last heard from. */
  #sources = new Map<unknown, number>();
  #bytes = 0;
  #startMs?: number;
  /** Since when reports tell of the link: a little after the start, or after the end of a silence. */
  #sinceMs = 0;
  #newestMs?: number;
  /** The longest recent gap between two reports of one source. */
  #gapMs = 0;

  /** All that it has counted since it was last reset. */
  get bytes(): number {
    return this.#bytes;
  }

  /** Says that a source starts now, so that its first report is spread over the time it took. Optional. */
  open(source: unknown, timeMs: number = performance.now()): void {
    if (this.#startMs === undefined) this.#sinceMs = (this.#startMs = timeMs) + OPENING_MS;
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
    if (this.stalled(timeMs)) {
      // A report that is only late makes up for the silence. One that does not ends an outage or a pause.
      const before = this.#timeline.rate(this.#newestMs! - WINDOW_MS, this.#newestMs!);
      if ((2000 * bytes) / (timeMs - this.#newestMs!) < before) this.#sinceMs = timeMs + REOPENING_MS;
    }
    // Sources that nobody closed must not pile up.
    for (const [other, otherMs] of this.#sources) if (timeMs - otherMs > 2 * LONGEST_PATIENCE_MS) this.close(other);
    this.#timeline.spread(bytes, fromMs, timeMs);
    this.#bytes += bytes;
    this.#sources.set(source, Math.max(heardMs, timeMs));
    // One long gap may be an outage, so the rhythm at most doubles at a time, and fades as shorter gaps pass.
    const fadedMs = this.#gapMs * Math.max(0.8, 1 - Math.max(0, timeMs - (this.#newestMs ?? timeMs)) / 1500);
    this.#gapMs = Math.max(Math.min(timeMs - fromMs, this.patienceMs), fadedMs);
    this.#newestMs = Math.max(this.#newestMs ?? timeMs, timeMs);
    if (timeMs - this.#startMs! < STEADY_WINDOW_MS) this.#weighOpening(timeMs);
  }

  /** Says that a source will report no more, so that the meter does not wait for it. */
  close(source?: unknown): void {
    this.#sources.delete(source);
  }

  /** Bytes per second: `null` until there is enough to go on, and 0 once bytes have stopped. */
  speed(timeMs: number = performance.now()): number | null {
    if (this.stalled(timeMs)) return 0;
    const [endMs, spanMs] = this.#usable(timeMs);
    if (!spanMs) return this.#earlySpeed(endMs);
    const rate = (windowMs: number): number => this.#timeline.rate(endMs - Math.min(spanMs, windowMs), endMs);
    const shortestMs = Math.min(STEADY_WINDOW_MS, Math.max(WINDOW_MS, 4 * this.roundTripMs));
    const recent = rate(shortestMs);
    // Buffers may still be growing in a young run. That only ever inflates, so the lower of two windows is truer.
    const young = spanMs < WINDOW_MS && this.#opening && !this.roundTripMs;
    if (young) return Math.min(recent, this.#timeline.rate(this.#sinceMs - 0.4 * OPENING_MS, endMs));
    let speed = recent;
    const longestMs = Math.min(STEADY_WINDOW_MS, spanMs - SETTLING_MS);
    for (let windowMs = shortestMs + 500; windowMs <= longestMs; windowMs += 500) {
      const longer = rate(windowMs);
      // A change of link shows as a drift that goes on as the window grows, so each step must be small too.
      const offBytes = Math.max(Math.abs(longer - recent) * shortestMs, Math.abs(longer - speed) * windowMs) / 1000;
      if (offBytes > (JITTER * recent * shortestMs) / 1000 + JITTER_BYTES) break;
      speed = longer;
    }
    return speed;
  }

  /** The speed to plan with. It is `speed`, drawn towards a longer mean as far as the link is given to wobbling. */
  outlook(timeMs: number = performance.now()): number | null {
    const speed = this.speed(timeMs);
    const [endMs, usableMs] = this.#usable(timeMs);
    // An early speed is too rough to plan with.
    if (!speed || !usableMs) return speed === 0 ? 0 : null;
    const spanMs = Math.min(usableMs, OUTLOOK_MS);
    const swings = [];
    for (let toMs = endMs; toMs - 2000 >= endMs - spanMs; toMs -= 500) {
      const earlier = this.#timeline.rate(toMs - 2000, toMs - 1000);
      const later = this.#timeline.rate(toMs - 1000, toMs);
      swings.push(Math.abs(later - earlier) / (later + earlier || 1));
    }
    // The median, so that a single lasting change does not count as wobble.
    const wobble = swings.sort((a, b) => a - b)[swings.length >> 1] ?? 0;
    const reach = 1 + 12 * Math.max(0, wobble - JITTER);
    return Math.min(speed * reach, Math.max(speed / reach, this.#timeline.rate(endMs - spanMs, endMs)));
  }

  /** @internal The mean of the last three seconds or fewer, with the opening left in, and how long a time it covers. */
  rough(timeMs: number = performance.now()): [speed: number, spanMs: number] {
    const [endMs] = this.#usable(timeMs);
    const spanMs = Math.max(0, Math.min(3000, endMs - this.#startMs!)) || 0;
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
    return this.#newestMs !== undefined && timeMs - this.#newestMs > this.patienceMs;
  }

  /** The silence that counts as a stall: 2.5 seconds, or more on a link so slow that reports come seconds apart. */
  get patienceMs(): number {
    const opening = !(this.#newestMs! - this.#startMs! > 2 * OPENING_MS) && this.#bytes < SMALL_BURST_BYTES;
    return Math.min(LONGEST_PATIENCE_MS, Math.max(opening ? OPENING_PATIENCE_MS : PATIENCE_MS, 2.2 * this.#gapMs));
  }

  /** Forgets everything. */
  reset(): void {
    this.#timeline.clear();
    this.#sources.clear();
    this.#startMs = this.#newestMs = undefined;
    this.#gapMs = this.#bytes = this.roundTripMs = this.leadBytes = 0;
  }

  /** Whether the flow is still the one that opened the run. */
  get #opening(): boolean {
    return this.#sinceMs === this.#startMs! + OPENING_MS;
  }

  /** A rough figure while the run still opens, on a link so fast that the buffers are a small part of what it carried. */
  #earlySpeed(endMs: number): number | null {
    const fromMs = this.#startMs! + REOPENING_MS;
    if (!this.#opening || !(endMs - fromMs >= EARLY_WINDOW_MS)) return null;
    const speed = Math.min(this.#timeline.rate(fromMs, endMs), this.#timeline.rate(this.#startMs!, endMs));
    return speed > EARLY_LEAST_SPEED ? speed : null;
  }

  #weighOpening(timeMs: number): void {
    const [endMs] = this.#usable(timeMs);
    const settledMs = Math.max(this.#startMs! + OPENING_MS + SETTLING_MS, endMs - 3000);
    if (endMs - settledMs < OPENING_MS) return;
    const settled = this.#timeline.rate(settledMs, endMs);
    const surplus = this.#timeline.rate(this.#startMs!, settledMs) - settled;
    // More than half a second's worth is a link that slowed down, not a buffer.
    this.leadBytes = Math.max(0, Math.min(settled / 2, (surplus * (settledMs - this.#startMs!)) / 1000));
  }

  /** The stretch that can be measured: its end, which every source has reported for, and its length, or 0. */
  #usable(timeMs: number): [endMs: number, spanMs: number] {
    if (this.#newestMs === undefined) return [0, 0];
    const { patienceMs } = this;
    let endMs = this.#newestMs;
    for (const heardMs of this.#sources.values()) if (timeMs - heardMs <= patienceMs) endMs = Math.min(endMs, heardMs);
    // An overdue source holds the window back only so long.
    endMs = Math.max(endMs, timeMs - 0.6 * patienceMs);
    // Counts that come from the far end have no opening burst, only the connection's start.
    const spanMs = endMs - this.#sinceMs + (this.roundTripMs && this.#opening ? OPENING_MS - REOPENING_MS : 0);
    return [endMs, spanMs < SHORTEST_WINDOW_MS ? 0 : spanMs];
  }
}
