import type { SpeedMeter } from '../../meter/speed-meter.js';
import type { RequestReporter } from '../transport.js';

/** What the operating system takes from a new request at once, before any of it has crossed the link. */
const LEAST_BUFFER_BYTES = 150_000;
const MOST_BUFFER_BYTES = 4_000_000;
/** A first report that comes this soon is mostly buffer. */
const BURST_MS = 400;
/** WebKit reports a lump as a burst of these. axios passes on the first at once, and the whole lump a little later. */
const SLIVER_BYTES = 8192;
/** When bytes have kept leaving for this long and the server has acknowledged none, the browser is believed again. */
const ACKNOWLEDGEMENT_MS = 5000;
/** When the server's counts come further apart than this, the percent moves on between them, at this share of their pace. */
const SLOW_POLL_MS = 800;
const EXTRAPOLATION = 0.8;
/** A reply that is still arriving after this long is a long one. */
const LONG_REPLY_MS = 200;

type Meters = [queue: SpeedMeter, ...attempt: SpeedMeter[]];

export interface RequestListener {
  moved(): void;
  ended(delivered: boolean): void;
}

/** What an attempt reads of a request, or of its own file's part in one. */
export type RequestCounts = Pick<
  RequestProgress,
  | 'bytes'
  | 'sent'
  | 'confirmed'
  | 'credited'
  | 'crossed'
  | 'received'
  | 'watched'
  | 'handedOver'
  | 'awaitsTurn'
  | 'replying'
  | 'waitedMs'
  | 'silentMs'
  | 'unreportedMs'
  | 'end'
>;

/** The counts of one request that carries bytes of a file. A transport reports to it, and it feeds the meters. */
export class RequestProgress implements RequestReporter {
  watched = false;
  received = 0;
  /** Other files come before this one in its request. */
  readonly awaitsTurn: boolean = false;
  readonly startMs = performance.now();
  readonly #linkBytesAtStart: number;
  /** When bytes were last seen to move. Unset while the browser has reported nothing. */
  #movedMs?: number;
  #acknowledgedMs?: number;
  #unacknowledgedMs?: number;
  /** Between the server's last two counts. */
  #lastStep = { bytes: 0, durationMs: 0, endMs: 0 };
  #replyMs?: number;
  // Counts of the body as it travels, framing included.
  #total: number;
  #loaded = 0;
  #acknowledged = 0;
  #metered = 0;
  /** How far the browser's count runs ahead of the link. It reaches the meters with the reply. */
  #buffered?: number;
  #ended = false;
  #resting = false;
  readonly #meters: Meters;
  readonly #listener: RequestListener;

  constructor(
    readonly bytes: number,
    wireBytes: number,
    meters: Meters,
    listener: RequestListener,
  ) {
    this.#total = wireBytes;
    this.#meters = meters;
    this.#linkBytesAtStart = meters[0].bytes;
    this.#listener = listener;
    // An empty body reports nothing, so it counts as handed over from the start.
    if (!bytes) this.#movedMs = this.startMs;
    for (const meter of meters) meter.open(this);
  }

  report(loaded: number, total: number = this.#total, timeMs: number = performance.now()): void {
    if (!this.#isNews(loaded, this.#loaded, total)) return;
    this.#total = total;
    this.#loaded = Math.min(loaded, total);
    this.#movedMs = timeMs;
    this.#buffered ??= this.#estimateBuffer(timeMs);
    if (timeMs - (this.#unacknowledgedMs ??= timeMs) > ACKNOWLEDGEMENT_MS) this.watched = false;
    const crossed = this.#loaded - this.#buffered;
    if (!this.watched && crossed > this.#metered + SLIVER_BYTES) this.#meter(crossed, timeMs);
    this.#listener.moved();
  }

  acknowledge(
    received: number,
    total: number = this.#total,
    timeMs: number = performance.now(),
    askedMs?: number,
  ): void {
    this.#lastStep = { bytes: 0, durationMs: timeMs - (this.#lastStep.endMs || timeMs), endMs: timeMs };
    if (!this.#isNews(received, this.#acknowledged, total)) return;
    if (!this.#loaded) this.#total = total;
    this.#lastStep.bytes = Math.min(received, this.#total) - this.#acknowledged;
    this.#acknowledged += this.#lastStep.bytes;
    this.#loaded = Math.max(this.#loaded, this.#acknowledged);
    this.#movedMs = timeMs;
    this.#unacknowledgedMs = undefined;
    // With one poll in flight, the time between answers is about a round trip. Markers overlap, and say when they left.
    const sinceMs = timeMs - (askedMs ?? this.#acknowledgedMs ?? timeMs);
    for (const meter of this.#meters) meter.roundTripMs += (Math.min(sinceMs, 2000) - meter.roundTripMs) / 4;
    this.#acknowledgedMs = timeMs;
    this.watched = true;
    this.#meter(this.#acknowledged, timeMs);
    this.#listener.moved();
  }

  reportReply(received: number): void {
    this.received = received;
    this.#movedMs = performance.now();
    this.#replyMs ??= this.#movedMs;
  }

  end(delivered: boolean): void {
    if (this.#ended) return;
    this.#ended = true;
    if (delivered) this.#meter(this.#total, this.#replyMs ?? performance.now());
    for (const meter of this.#meters) meter.close(this);
    this.#listener.ended(delivered);
  }

  /** Says whether it is waiting for the network. Any other wait is no silence. */
  expectBytes(expecting: boolean): void {
    this.#resting = !expecting;
    this.#movedMs = performance.now();
  }

  /** The file's own bytes that have been handed over. */
  get sent(): number {
    return this.#ofFile(this.#loaded);
  }

  /** The file's own bytes that the server says it has. */
  get confirmed(): number {
    return this.#ofFile(this.#acknowledged);
  }

  /** The file's own bytes that the percent goes by. */
  get credited(): number {
    if (!this.watched) return this.sent;
    const { bytes, durationMs, endMs } = this.#lastStep;
    if (durationMs < SLOW_POLL_MS) return this.confirmed;
    // Behind a deep queue the server's counts come seconds apart, and it goes on receiving in between.
    const share = Math.min(1, (performance.now() - endMs) / durationMs);
    return this.#ofFile(Math.min(this.#loaded, this.#acknowledged + EXTRAPOLATION * share * bytes));
  }

  /** What the link has carried since it began, for all requests together. */
  get linkBytes(): number {
    return this.#meters[0].bytes - this.#linkBytesAtStart;
  }

  /** How long the browser has reported nothing of it. It may be waiting for a connection. */
  get unreportedMs(): number {
    return this.#movedMs === undefined ? performance.now() - this.startMs : 0;
  }

  /** The file's own bytes that have probably crossed the link. */
  get crossed(): number {
    return this.#ofFile(this.#metered);
  }

  get handedOver(): boolean {
    return this.sent === this.bytes;
  }

  get replying(): boolean {
    return this.#replyMs !== undefined && performance.now() - this.#replyMs > LONG_REPLY_MS;
  }

  /** How long the request has waited for its reply, since its last byte in either direction. */
  get waitedMs(): number {
    return this.handedOver ? performance.now() - this.#movedMs! : 0;
  }

  /** How long the request has had bytes to send, and sent none. One that never reported may be healthy. */
  get silentMs(): number {
    return this.handedOver || this.#resting || this.#movedMs === undefined ? 0 : performance.now() - this.#movedMs;
  }

  #isNews(count: number, known: number, total: number): boolean {
    return !this.#ended && count > known && total > 0 && Number.isFinite(total);
  }

  #ofFile(wireBytes: number): number {
    return this.bytes && Math.floor(this.bytes * (wireBytes / this.#total));
  }

  /** The part of the first report that the link cannot have carried yet. */
  #estimateBuffer(timeMs: number): number {
    const elapsedMs = timeMs - this.startMs;
    if (this.#loaded <= LEAST_BUFFER_BYTES) return LEAST_BUFFER_BYTES;
    const speed = this.#meters[0].speed(timeMs);
    const carried = speed ? (speed * elapsedMs) / 1000 : elapsedMs < BURST_MS ? 0 : Infinity;
    return Math.min(MOST_BUFFER_BYTES, Math.max(LEAST_BUFFER_BYTES, this.#loaded - carried));
  }

  #meter(wireBytes: number, timeMs: number): void {
    if (wireBytes <= this.#metered) return;
    for (const meter of this.#meters) meter.add(wireBytes - this.#metered, timeMs, this);
    this.#metered = wireBytes;
  }
}
