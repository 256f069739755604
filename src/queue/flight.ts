import type { SpeedMeter } from '../meter/speed-meter.js';

/** About what the operating system takes from a new request at once, before any of it has crossed the link. */
const SOCKET_BUFFER_BYTES = 128_000;
/** A reply that is still arriving after this long is a long one. */
const LONG_REPLY_MS = 200;

/** One request that carries bytes of a file. A transport reports to it, and it feeds the meters. */
export class Flight {
  /** Bytes of the reply so far. */
  received = 0;
  /** @internal When the browser last reported that bytes left. Unset while it has reported nothing. */
  movedMs?: number;
  #replyMs?: number;
  #wireLoaded = 0;
  #wireTotal: number;
  #metered = 0;
  #ended = false;
  readonly #meters: SpeedMeter[];
  readonly #changed: (ended: boolean) => void;

  /** @internal */
  constructor(
    /** How many of the file's own bytes the request carries. */
    readonly bytes: number,
    meters: SpeedMeter[],
    changed: (ended: boolean) => void,
  ) {
    this.#wireTotal = bytes;
    this.#meters = meters;
    this.#changed = changed;
    // An empty body reports nothing, so it counts as handed over from the start.
    if (!bytes) this.movedMs = performance.now();
    for (const meter of meters) meter.open(this);
  }

  /** Reports that `loaded` bytes of a body of `total`, framing included, have been handed to the network. */
  report(loaded: number, total: number = this.#wireTotal, timeMs: number = performance.now()): void {
    if (this.#ended || !(loaded > this.#wireLoaded && total > 0 && Number.isFinite(total))) return;
    this.#wireTotal = total;
    this.#wireLoaded = Math.min(loaded, total);
    this.movedMs = timeMs;
    this.#meter(this.#wireLoaded - SOCKET_BUFFER_BYTES, timeMs);
    this.#changed(false);
  }

  /** Reports that `received` bytes of the reply have arrived. */
  reportReply(received: number): void {
    this.received = received;
    this.#replyMs ??= performance.now();
  }

  /** Ends the request. `delivered` says that the server took all of it. */
  end(delivered: boolean): void {
    if (this.#ended) return;
    this.#ended = true;
    if (delivered) this.#meter(this.#wireTotal, this.#replyMs ?? performance.now());
    for (const meter of this.#meters) meter.close(this);
    this.#changed(true);
  }

  /** @internal The file's own bytes that have been handed over. */
  get sent(): number {
    return this.bytes && Math.floor(this.bytes * (this.#wireLoaded / this.#wireTotal));
  }

  /** @internal The file's own bytes that have probably crossed the link. */
  get crossed(): number {
    return this.bytes && this.bytes * (this.#metered / this.#wireTotal);
  }

  /** @internal */
  get handedOver(): boolean {
    return this.sent === this.bytes;
  }

  /** @internal */
  get replying(): boolean {
    return this.#replyMs !== undefined && performance.now() - this.#replyMs > LONG_REPLY_MS;
  }

  /** @internal How long the request has waited for the start of its reply, since its last byte. */
  get waitedMs(): number {
    return this.handedOver && this.#replyMs === undefined ? performance.now() - this.movedMs! : 0;
  }

  /** @internal How long the request has had bytes to send, and sent none. One that never reported may be healthy. */
  get silentMs(): number {
    return this.handedOver || this.movedMs === undefined ? 0 : performance.now() - this.movedMs;
  }

  #meter(wireBytes: number, timeMs: number): void {
    if (wireBytes <= this.#metered) return;
    for (const meter of this.#meters) meter.add(wireBytes - this.#metered, timeMs, this);
    this.#metered = wireBytes;
  }
}
