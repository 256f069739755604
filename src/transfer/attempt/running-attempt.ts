import { Countdown } from '../../meter/countdown.js';
import { SpeedMeter } from '../../meter/speed-meter.js';
import { atRest } from '../byte-counts.js';
import { evaluate, type TransferError } from '../errors.js';
import type { Phase, AttemptHistory } from '../lifecycle.js';
import type { CurrentAttempt, ManagedTransfer } from '../managed-transfer.js';
import { destinationOf } from '../options/destination.js';
import type { PerRequest } from '../options/settings.js';
import { toRecord, type FieldValues, type HeaderValues, type MaybePromise } from '../options/values.js';
import type { Attempt, ResolvedOptions } from '../transport.js';
import { plainBody, type Body } from './body.js';
import { checkReadable } from './check-readable.js';
import { HookCalls } from './hook-calls.js';
import type { QueueResources } from './queue-resources.js';
import { endpointUrl, pathField } from './request-options.js';
import { RequestProgress, type RequestCounts } from './request-progress.js';
import type { Requester } from './requester.js';
import { Watchdog } from './watchdog.js';

/** The reason that an attempt aborts with. The default one would capture a stack trace for every file. */
const OVER = new DOMException('The attempt is over.', 'AbortError');

const CHUNKS_PER_SECOND = 4;
const UNREPORTED_MS = 500;

/** An attempt as the package sees it. Once it is over, nothing that it reports reaches its transfer. */
export class RunningAttempt<Checkpoint = unknown> implements Attempt<Checkpoint>, CurrentAttempt, Requester {
  readonly meter = new SpeedMeter();
  readonly countdown = new Countdown();
  readonly watchdog: Watchdog;
  readonly startMs = performance.now();
  /** Whether a request with bytes of the file has begun. */
  launched = false;
  /** Whether any bytes were seen to leave. */
  connected = false;
  /** What the server has taken in this attempt. */
  deliveredBytes = 0;

  readonly #controller = new AbortController();
  readonly #hooks: HookCalls;
  #requests: RequestCounts[] = [];
  #body?: Body;
  #wireRatio?: number;
  #preparing = false;
  #closed = false;
  #destination?: string;
  #fixedFields?: [owner: FieldValues | undefined, own: FieldValues];

  constructor(
    readonly upload: ManagedTransfer,
    readonly options: ResolvedOptions,
    readonly resources: QueueResources,
  ) {
    this.watchdog = new Watchdog(options);
    this.#hooks = new HookCalls(options);
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get body(): Blob {
    return this.content.blob!;
  }

  get checkpoint(): Checkpoint | undefined {
    return this.upload.saved?.checkpoint as Checkpoint | undefined;
  }

  save(checkpoint: Checkpoint | undefined): void {
    if (!this.#current) return;
    // What is stored stays where its first bytes went, even if the options have changed since.
    const { options, destination } = this.upload.saved ?? this;
    this.upload.save(checkpoint === undefined ? undefined : { checkpoint, options, destination });
    if (checkpoint === undefined) this.confirm(0);
    this.content.saved();
  }

  confirm(bytes: number): void {
    if (!this.#current) return;
    this.content.checkStored(bytes);
    const counts = this.upload.bytes;
    // If the server has lost some, the percent must step back.
    this.upload.count(bytes < counts.stored ? atRest(bytes) : { ...counts, stored: bytes });
    this.#report();
  }

  read(offset: number, length: number): Promise<Blob> {
    return this.content.read(offset, length);
  }

  chunkBytes(preferred: number): number {
    // A server may insist on the size that the page has set.
    if (this.options.chunkSize) return preferred;
    return Math.min(preferred, Math.ceil((this.resources.maxSpeed() || Infinity) / CHUNKS_PER_SECOND));
  }

  async endpoint(): Promise<string> {
    return endpointUrl(await this.#askPerRequest('endpoint', this.options.endpoint), this.upload);
  }

  async headers(): Promise<HeaderValues> {
    return toRecord('headers', await this.#askPerRequest('headers', this.options.headers)) as HeaderValues;
  }

  async fields(): Promise<FieldValues> {
    const { upload, options } = this;
    const given = await this.#askPerRequest('fields', options.fields);
    // Copied once, so that an object which the page changes in place cannot split a file between two destinations.
    const [fixed, own] = (this.#fixedFields ??= [
      typeof options.fields === 'function' ? undefined : toRecord('fields', given),
      toRecord('fields', upload.ownFields),
    ]);
    return { ...pathField(upload), ...(fixed ?? toRecord('fields', given)), ...own };
  }

  prepare(percent: number | null = null): void {
    if (this.launched || !this.#current) return;
    this.#preparing = true;
    this.upload.notePreparation({ prepared: percent });
    this.#report();
  }

  claimSlot(inFlight: number): boolean {
    const { slots } = this.resources;
    slots.hold(this, Math.max(1, inFlight));
    const granted = !inFlight || slots.hasSpare;
    if (granted) slots.hold(this, inFlight + 1);
    return granted;
  }

  track(bytes: number, wireBytes: number = bytes): RequestProgress {
    if (this.#current) this.upload.dispatch({ type: 'next-request' });
    this.signal.throwIfAborted();
    const request: RequestProgress = new RequestProgress(bytes, wireBytes, [this.resources.meter, this.meter], {
      moved: () => {
        this.connected = true;
        this.watchdog.noteActivity();
        this.#report();
      },
      ended: (delivered) => {
        this.#requests = this.#requests.filter((other) => other !== request);
        this.watchdog.noteActivity();
        if (!delivered) return;
        this.deliveredBytes += bytes;
        this.resources.noteDelivery(request, this.upload);
        this.confirm(this.upload.bytes.stored + bytes);
      },
    });
    if (this.options.compress && bytes) {
      this.#wireRatio = wireBytes / bytes;
      this.resources.noteCompression(bytes, wireBytes);
    }
    this.follow(request);
    return request;
  }

  // The rest is not part of the public `Attempt`.

  /** Until a feature has wrapped it, this follows the transfer's file, which `transform` may replace. */
  get content(): Body {
    return this.#body ?? plainBody(this.upload.file);
  }

  /** Lays a feature's own members over those of the body so far. */
  wrapBody(wrap: (inner: Body) => Partial<Body>): void {
    const inner = this.content;
    this.#body = { ...inner, ...wrap(inner) };
  }

  /** Bytes on the wire for each of the file's own, in its latest compressed request. */
  get wireRatio(): number | undefined {
    return this.#wireRatio;
  }

  /** Counts a request's bytes as this file's. */
  follow(request: RequestCounts): void {
    this.#requests.push(request);
    this.launched = true;
    this.#preparing = false;
    this.#report();
  }

  /** What the transfer remembers of its earlier attempts. */
  get history(): AttemptHistory | undefined {
    const { status } = this.upload;
    return 'history' in status ? status.history : undefined;
  }

  get overdueMs(): number {
    return this.watchdog.overdueMs(this.#requests);
  }

  get awaitsTurn(): boolean {
    return this.#requests[0]?.awaitsTurn ?? false;
  }

  /** Names where this attempt sends. */
  get destination(): string {
    return (this.#destination ??= destinationOf(this.options, this.upload.ownFields));
  }

  ask<Value, Input extends unknown[]>(
    name: string,
    option: Value | ((...input: Input) => MaybePromise<Value>),
    ...input: Input
  ): Promise<Value> {
    const answer = evaluate(name, option, ...input);
    return typeof option === 'function' ? this.waitFor(name, answer) : answer;
  }

  /** Waits for the application. If that takes long, another file has the attempt's slot meanwhile. */
  async waitFor<Value>(name: string, answer: Promise<Value>, { unlimited = false } = {}): Promise<Value> {
    const value = await this.#hooks.watch(name, answer, unlimited);
    if (this.#current) await this.resources.slots.acquire(this);
    return value;
  }

  resize(size: number | null): void {
    if (this.#current) this.upload.resize(size);
  }

  /** Gives up what earlier attempts left on the server. */
  abandon(): void {
    if (this.#current) this.upload.startAfresh();
  }

  rewind(stored: number = this.upload.bytes.stored): void {
    if (!this.#current) return;
    this.#requests = this.#requests.filter((request) => request instanceof RequestProgress);
    this.upload.count(atRest(stored));
    this.#report();
  }

  /** What the server has stored, plus a figure of each request in flight. */
  reached(figure: 'sent' | 'confirmed' | 'credited' | 'crossed'): number {
    return this.#requests.reduce((bytes, request) => bytes + request[figure], this.upload.bytes.stored);
  }

  get received(): number {
    return this.#requests[0]?.received ?? 0;
  }

  get phase(): Phase {
    if (this.#preparing) return 'preparing';
    if (!this.#allSent) return this.resources.flow;
    return this.#requests.some((request) => request.replying) ? 'receiving' : 'waiting';
  }

  /** Whether all that it has begun to send is handed over, so that stopping now would only lose a reply. */
  get awaitingReply(): boolean {
    return this.#requests.length ? this.#requests.every((request) => request.handedOver) : this.#allSent;
  }

  get stalled(): boolean {
    const { patienceMs } = this.resources.meter;
    const requests = this.upload.state === this.resources.flow ? this.#requests : [];
    return requests.length > 0 && requests.every((request) => this.watchdog.isStalled(request, patienceMs));
  }

  /** Whether the server is telling what it has. */
  get watched(): boolean {
    return this.#requests.some((request) => request.watched);
  }

  /** Whether it is using the link. After the last byte is handed over, it does until the buffers drain. */
  get moving(): boolean {
    const { state, size } = this.upload;
    if (state !== 'waiting') return state === this.resources.flow && !this.stalled && !this.awaitsTurn;
    // In a request with other files, the link has moved on to the next.
    if (this.#requests.some((request) => !(request instanceof RequestProgress))) return false;
    const bytes = (size! - this.reached('crossed')) * (this.wireRatio ?? 1);
    const drainMs = this.watched ? Infinity : (1000 * bytes) / (this.meter.speed() ?? 0);
    return bytes > 0 && this.meter.lagMs() < Math.min(drainMs, this.resources.meter.patienceMs);
  }

  /** Notices what only the passing of time can show. */
  tick(): void {
    const requests = this.#requests;
    this.#hooks.rejectOverdue();
    if (this.#hooks.slow && !requests.length) this.resources.slots.lend(this);
    const error = this.watchdog.timeoutError(requests, this.#allSent);
    const maxSpeed = this.resources.maxSpeed();
    const tooFast = maxSpeed && this.content.survivesCut && requests.some(({ bytes, sent }) => bytes - sent > maxSpeed);
    // Firefox neither reports on nor ends a request whose file is gone.
    if (requests.some(({ unreportedMs }) => unreportedMs > UNREPORTED_MS))
      checkReadable(this.upload).catch((cause: TransferError) => this.abort(cause));
    if (error) this.abort(error);
    else if (tooFast) this.upload.dispatch({ type: 'requeue' });
    else if (requests.length) this.#report();
  }

  close(): void {
    const stored = this.#current && this.upload.saved ? this.content.storedAtEnd() : undefined;
    if (stored !== undefined) this.upload.count(atRest(stored));
    this.#closed = true;
    for (const request of this.#requests) request.end(false);
  }

  abort(reason?: TransferError): void {
    this.close();
    this.#controller.abort(reason ?? OVER);
  }

  get #allSent(): boolean {
    const { bytes, size } = this.upload;
    const begun = this.launched || bytes.stored > 0;
    return this.resources.flow === 'sending' && begun && this.reached('sent') >= (size ?? Infinity);
  }

  /** The one gate between an attempt and its transfer. */
  get #current(): boolean {
    return this.upload.attempt === this && !this.#closed;
  }

  #askPerRequest<Value>(name: string, option: PerRequest<Value>): Promise<Value> {
    if (typeof option === 'function') this.prepare();
    return this.ask(name, option, this.upload);
  }

  #report(): void {
    if (!this.#current) return;
    const { upload, phase } = this;
    const { loaded, credited, stored } = upload.bytes;
    // What is sent again after a fault was counted the first time: the bar holds until it is passed.
    upload.count({
      stored,
      confirmed: this.reached('confirmed'),
      loaded: Math.max(loaded, this.reached('sent')),
      credited: Math.max(credited, this.reached('credited')),
    });
    if (upload.state !== phase) upload.dispatch({ type: 'advance', phase });
  }
}
