import { Countdown } from '../meter/countdown.js';
import { SpeedMeter } from '../meter/speed-meter.js';
import { configError, evaluate, TransferError } from './errors.js';
import { Flight } from './flight.js';
import type { FieldValues, HeaderValues, PerRequest, ResolvedOptions } from './options.js';
import type { Transfer, TransferState } from './transfer.js';

/** One try at sending a file: all that a transport is given, and all that it reports to. */
export class Attempt {
  /** @internal */
  readonly meter = new SpeedMeter();
  /** @internal */
  readonly countdown = new Countdown();
  /** @internal */
  readonly startMs = performance.now();
  readonly #controller = new AbortController();
  readonly #flights = new Set<Flight>();
  readonly #queueMeter: SpeedMeter;
  #launched = false;
  #preparing = false;

  /** @internal */
  constructor(
    readonly upload: Transfer,
    readonly options: ResolvedOptions,
    queueMeter: SpeedMeter,
  ) {
    this.#queueMeter = queueMeter;
  }

  /** Aborts when the attempt is over, for whatever reason. Pass it to every request. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** What to send. */
  get body(): Blob {
    return this.upload.file;
  }

  /** The `endpoint` option's URL for this file. */
  async endpoint(): Promise<string> {
    const { name } = this.upload;
    const url = await this.#ask('endpoint', this.options.endpoint);
    if (!url) throw configError('"endpoint" is missing.');
    if (typeof url !== 'string' && !((url as unknown) instanceof URL)) throw configError('"endpoint" is not a URL.');
    return String(url).replaceAll('{name}', () => {
      if (/^\.\.?$/.test(name)) throw configError(`the name "${name}" cannot be part of the "endpoint" URL.`);
      return encodeURIComponent(name);
    });
  }

  /** The `headers` option, asked afresh. */
  async headers(): Promise<HeaderValues> {
    return { ...(await this.#ask('headers', this.options.headers)) };
  }

  /** The `fields` option, asked afresh. */
  async fields(): Promise<FieldValues> {
    return { ...(await this.#ask('fields', this.options.fields)) };
  }

  /** Starts metering a request that carries `bytes` of the file. */
  track(bytes: number): Flight {
    this.signal.throwIfAborted();
    const flight: Flight = new Flight(bytes, [this.#queueMeter, this.meter], (ended) => {
      if (ended) this.#flights.delete(flight);
      else this.#changed();
    });
    this.#flights.add(flight);
    this.#launched = true;
    this.#preparing = false;
    this.#changed();
    return flight;
  }

  /** @internal Whether a request with bytes of the file has begun. */
  get launched(): boolean {
    return this.#launched;
  }

  /** @internal Adds up a figure over the requests in flight. */
  sum(figure: 'sent' | 'confirmed' | 'credited' | 'crossed' | 'received'): number {
    let bytes = 0;
    for (const flight of this.#flights) bytes += flight[figure];
    return bytes;
  }

  /** @internal */
  get state(): TransferState {
    if (this.#preparing) return 'preparing';
    const flights = [...this.#flights];
    if (flights.some((flight) => flight.replying)) return 'receiving';
    return flights.length && this.sum('sent') === this.upload.size ? 'waiting' : 'sending';
  }

  /** @internal */
  get stalled(): boolean {
    const flights = [...this.#flights];
    return flights.length > 0 && flights.every((flight) => flight.silentMs > this.#queueMeter.patienceMs);
  }

  /** @internal The file's bytes that have probably crossed the link. */
  get crossed(): number {
    return this.sum('crossed');
  }

  /** @internal Whether the server is telling what it has. */
  get watched(): boolean {
    return [...this.#flights].some((flight) => flight.watched);
  }

  /** @internal Whether it is using the link. After the last byte is handed over, it does until the buffers drain. */
  get moving(): boolean {
    const { state, size } = this.upload;
    if (state !== 'waiting') return state === 'sending' && !this.stalled;
    const bytes = size - this.crossed;
    const drainMs = this.watched ? Infinity : (1000 * bytes) / (this.meter.speed() ?? 0);
    return bytes > 0 && this.meter.lagMs() < Math.min(drainMs, this.#queueMeter.patienceMs);
  }

  /** @internal Notices what only the passing of time can show. */
  tick(): void {
    const limitMs = (this.options.responseTimeout || Infinity) * 1000;
    for (const flight of this.#flights) {
      if (flight.waitedMs > limitMs) return this.abort(new TransferError('timeout', 'errorTimeout'));
    }
    if (this.#flights.size) this.#changed();
  }

  /** @internal */
  abort(reason?: TransferError): void {
    // Any reason but none: the default one captures a stack trace, for every file.
    this.#controller.abort(reason ?? OVER);
    for (const flight of this.#flights) flight.end(false);
  }

  #ask<Value>(name: string, option: PerRequest<Value>): Promise<Value> {
    if (typeof option === 'function' && !this.#launched) {
      this.#preparing = true;
      this.#changed();
    }
    return evaluate(name, option, this.upload);
  }

  /** The one gate between an attempt and its transfer: nothing passes once the attempt is over. */
  #changed(): void {
    if (!this.signal.aborted) this.upload.advance(this);
  }
}

const OVER = new DOMException('The attempt is over.', 'AbortError');
