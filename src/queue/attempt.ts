import { Countdown } from '../meter/countdown.js';
import { SpeedMeter } from '../meter/speed-meter.js';
import { checkReadable } from './check-readable.js';
import { configError, evaluate, type TransferError } from './errors.js';
import { Flight } from './flight.js';
import type { FieldValues, HeaderValues, PerRequest, ResolvedOptions } from './options.js';
import type { Queue } from './queue.js';
import type { Transfer, TransferState } from './transfer.js';
import { Watchdog } from './watchdog.js';

/** The reason that an attempt aborts with. The default one would capture a stack trace for every file. */
const OVER = new DOMException('The attempt is over.', 'AbortError');

const CHUNKS_PER_SECOND = 4;

/** One try at sending a file: all that a transport is given, and all that it reports to. */
export class Attempt<Checkpoint = unknown> {
  /** @internal */
  readonly meter = new SpeedMeter();
  /** @internal */
  readonly countdown = new Countdown();
  /** @internal */
  readonly watchdog: Watchdog;
  /** @internal */
  readonly startMs = performance.now();
  /** @internal How many of the queue's `concurrency` it holds. */
  slots = 1;
  /** @internal Whether a request with bytes of the file has begun. */
  launched = false;
  /** @internal Whether any bytes were seen to leave. */
  connected = false;
  /** @internal Bytes on the wire for each of the file's own, in its latest request. */
  wireRatio?: number;
  /** @internal The server keeps what it got of a broken request, so one that outruns a new `maxSpeed` may be cut. */
  interruptible = false;
  /** @internal What a source's function made, when that is whole. */
  blob?: Blob;
  /** @internal Reads what a source's function makes, when that is a stream. */
  readStream?: (offset: number, length: number) => Promise<Blob>;
  /** @internal Lets persistence see a range of the file before it leaves. */
  beforeRead?: (offset: number, end: number) => Promise<void>;
  /** @internal Lets persistence refuse what the server says it has. */
  beforeConfirm?: (bytes: number) => void;
  /** @internal */
  afterSave?: () => void;

  readonly #controller = new AbortController();
  #flights: Flight[] = [];
  #preparing = false;

  /** @internal */
  constructor(
    readonly upload: Transfer,
    readonly options: ResolvedOptions,
    /** @internal */
    readonly queue: Queue,
  ) {
    this.watchdog = new Watchdog(options);
  }

  /** Aborts when the attempt is over, for whatever reason. Pass it to every request. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** The whole of what to send. */
  get body(): Blob {
    return this.blob ?? this.upload.file!;
  }

  /** What an earlier attempt saved. */
  get checkpoint(): Checkpoint | undefined {
    return this.upload.checkpoint as Checkpoint | undefined;
  }

  /** Saves what a later attempt needs to go on, and with `persist` a later page. `undefined` starts the file afresh. */
  save(checkpoint: Checkpoint | undefined): void {
    if (!this.#current) return;
    this.upload.checkpoint = checkpoint;
    if (checkpoint === undefined) this.confirm(0);
    this.afterSave?.();
  }

  /** Says how many of the file's bytes the server has, where it differs from what the delivered requests add up to. */
  confirm(bytes: number): void {
    if (!this.#current) return;
    this.beforeConfirm?.(bytes);
    // The server has lost some, so the percent must step back.
    if (bytes < this.upload.stored) this.upload.count(bytes);
    this.upload.stored = bytes;
    this.#changed();
  }

  /** A piece of the file, shorter at its end. */
  async read(offset: number, length: number): Promise<Blob> {
    await this.beforeRead?.(offset, offset + length);
    return this.readStream?.(offset, length) ?? this.body.slice(offset, offset + length);
  }

  /** How large to make the next chunk: `preferred`, or less, so that several fit into a second of `maxSpeed`. */
  chunkBytes(preferred: number): number {
    return Math.min(preferred, Math.ceil((this.queue.options.maxSpeed || Infinity) / CHUNKS_PER_SECOND));
  }

  /** The `endpoint` option's URL for this file. */
  async endpoint(): Promise<string> {
    const { name, path } = this.upload;
    const url = await this.#ask('endpoint', this.options.endpoint);
    if (!url) throw configError('"endpoint" is missing.');
    if (typeof url !== 'string' && !((url as unknown) instanceof URL)) throw configError('"endpoint" is not a URL.');
    return String(url).replace(/\{(name|path)\}/g, (_, wanted) => {
      const segments = wanted === 'name' || path === name ? [name] : path.split('/');
      if (/^\.\.?$/.test(name)) throw configError(`the name "${name}" cannot be part of the "endpoint" URL.`);
      return segments.map(encodeURIComponent).join('/');
    });
  }

  /** The `headers` option, asked afresh. */
  async headers(): Promise<HeaderValues> {
    return { ...(await this.#ask('headers', this.options.headers)) };
  }

  /** The `fields` option, asked afresh, and `relativePath` for a file from a folder. */
  async fields(): Promise<FieldValues> {
    const { name, path } = this.upload;
    return { ...(path !== name && { relativePath: path }), ...(await this.#ask('fields', this.options.fields)) };
  }

  /** Shows the file as `preparing`, with a percent if one is known, until its first request starts. */
  prepare(percent: number | null = null): void {
    if (this.launched || !this.#current) return;
    this.#preparing = true;
    this.upload.prepared = percent;
    this.#changed();
  }

  /** Asks whether one more request may run beside the `inFlight` that this attempt has. The first always may. */
  claimSlot(inFlight: number): boolean {
    this.slots = Math.max(1, inFlight);
    const granted = !inFlight || this.queue.runner.hasSpareSlot;
    if (granted) this.slots = inFlight + 1;
    else this.queue.wake();
    return granted;
  }

  /** Starts metering a request that carries `bytes` of the file, as `wireBytes` if it is compressed. */
  track(bytes: number, wireBytes: number = bytes): Flight {
    // A pause that waited for the last reply takes hold here.
    if (this.upload.state === 'paused' && this.#current) this.queue.runner.release(this.upload);
    this.signal.throwIfAborted();
    const flight: Flight = new Flight(bytes, wireBytes, [this.queue.pace.meter, this.meter], (delivered) => {
      if (delivered === undefined) this.connected = true;
      else this.#flights = this.#flights.filter((other) => other !== flight);
      this.watchdog.noteActivity();
      if (delivered) this.confirm(this.upload.stored + bytes);
      else if (delivered === undefined) this.#changed();
    });
    this.#flights.push(flight);
    if (this.options.compress && bytes) this.wireRatio = this.queue.pace.noteWire(bytes, wireBytes);
    this.launched = true;
    this.#preparing = false;
    this.#changed();
    return flight;
  }

  /** @internal */
  resize(size: number | null): void {
    if (this.#current) this.upload.resize(size);
  }

  /** @internal Gives up what earlier attempts left on the server. */
  abandon(): void {
    if (!this.#current) return;
    const { mostStored } = this.upload;
    this.queue.runner.discard(this.upload);
    // Reaching the same place again is no progress, or a fault there would be retried for ever.
    this.upload.mostStored = mostStored;
  }

  /** @internal What the server has stored, plus a figure of each request in flight. */
  reached(figure: 'sent' | 'confirmed' | 'credited' | 'crossed'): number {
    return this.#flights.reduce((bytes, flight) => bytes + flight[figure], this.upload.stored);
  }

  /** @internal Bytes of the reply so far. */
  get received(): number {
    return this.#flights[0]?.received ?? 0;
  }

  /** @internal */
  get state(): TransferState {
    if (this.#preparing) return 'preparing';
    if (!this.#allSent) return this.queue.flow;
    return this.#flights.some((flight) => flight.replying) ? 'receiving' : 'waiting';
  }

  /** @internal Whether all that it has begun to send is handed over, so that stopping now would only lose a reply. */
  get awaitingReply(): boolean {
    return this.#flights.length ? this.#flights.every((flight) => flight.handedOver) : this.#allSent;
  }

  /** @internal */
  get stalled(): boolean {
    const { patienceMs } = this.queue.pace.meter;
    const flights = this.upload.state === this.queue.flow ? this.#flights : [];
    return flights.length > 0 && flights.every((flight) => this.watchdog.isStalled(flight, patienceMs));
  }

  /** @internal Whether the server is telling what it has. */
  get watched(): boolean {
    return this.#flights.some((flight) => flight.watched);
  }

  /** @internal Whether it is using the link. After the last byte is handed over, it does until the buffers drain. */
  get moving(): boolean {
    const { state, size } = this.upload;
    if (state !== 'waiting') return state === this.queue.flow && !this.stalled;
    const bytes = (size! - this.reached('crossed')) * (this.wireRatio ?? 1);
    const drainMs = this.watched ? Infinity : (1000 * bytes) / (this.meter.speed() ?? 0);
    return bytes > 0 && this.meter.lagMs() < Math.min(drainMs, this.queue.pace.meter.patienceMs);
  }

  /** @internal Notices what only the passing of time can show. */
  tick(): void {
    const error = this.watchdog.verdict(this.#flights, this.#allSent);
    const { maxSpeed } = this.queue.options;
    const tooFast = maxSpeed && this.interruptible && this.#flights.some(({ bytes, sent }) => bytes - sent > maxSpeed);
    // Firefox neither reports on nor ends a request whose file is gone.
    if (this.#flights.some(({ sent }) => !sent))
      checkReadable(this.upload).catch((error: TransferError) => this.abort(error));
    if (error) this.abort(error);
    else if (tooFast) this.queue.runner.enqueue(this.upload);
    else if (this.#flights.length) this.#changed();
  }

  /** @internal */
  abort(reason?: TransferError): void {
    this.#controller.abort(reason ?? OVER);
    for (const flight of this.#flights) flight.end(false);
  }

  get #allSent(): boolean {
    const { stored, size } = this.upload;
    return this.queue.flow === 'sending' && (this.launched || stored > 0) && this.reached('sent') >= (size ?? Infinity);
  }

  /** The one gate between an attempt and its transfer: nothing passes once the attempt is over. */
  get #current(): boolean {
    return this.upload.attempt === this && !this.signal.aborted;
  }

  #ask<Value>(name: string, option: PerRequest<Value>): Promise<Value> {
    if (typeof option === 'function') this.prepare();
    return evaluate(name, option, this.upload);
  }

  #changed(): void {
    if (!this.#current) return;
    const { upload } = this;
    // What is sent again after a fault was counted the first time: the bar holds until it is passed.
    upload.count(
      this.reached('confirmed'),
      Math.max(upload.loaded, this.reached('sent')),
      Math.max(upload.credited, this.reached('credited')),
    );
    if (upload.state !== 'paused') upload.enter(this.state);
  }
}
