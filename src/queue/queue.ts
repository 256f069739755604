import type { Attempt } from './attempt.js';
import { Batch, type StateCounts } from './batch.js';
import type { EventDetails, EventName, Watcher } from './events.js';
import { Heartbeat } from './heartbeat.js';
import type { ResolvedOptions, TransferOptions } from './options.js';
import { Pace } from './pace.js';
import type { Progress } from './progress.js';
import { resolveOptions } from './resolve-options.js';
import { Runner } from './runner.js';
import { isOutcome, type Transfer, type TransferState } from './transfer.js';
import type { TransferResponse } from './transport.js';
import { UnloadWarning } from './unload-warning.js';
import { WakeLock } from './wake-lock.js';

/** The list of transfers, its totals and its events. It knows no protocol and no view. */
export abstract class Queue extends EventTarget {
  /** @internal */
  readonly runner: Runner = new Runner(this);
  /** @internal */
  readonly pace: Pace = new Pace(this);
  /** @internal */
  batch = new Batch();
  /** @internal Transfers that wait for `start()`. */
  readonly unstarted = new Set<Transfer>();
  /** @internal Transfers from before a reload that wait for their file. */
  readonly fileless = new Set<Transfer>();
  /** @internal */
  readonly watchers = new Set<Watcher>();

  /** @internal The state of a transfer whose bytes are moving. */
  readonly flow: 'sending' | 'receiving';

  readonly #transfers = new Set<Transfer>();
  #list?: readonly Transfer[];
  #cancelled = 0;
  #own: TransferOptions;
  #lead?: TransferOptions;
  #options?: ResolvedOptions;
  #paused = false;
  /** A batch is under way, and has not had its `complete` event. */
  #busy = false;
  #waking = false;
  #configured = true;
  /** Most queues are heard only through their element, and then need not build an event for every file. */
  #heard = false;
  readonly #heartbeat = new Heartbeat(() => this.#beat());
  readonly #unloadWarning = new UnloadWarning();
  readonly #wakeLock = new WakeLock();

  constructor(
    /** @internal What the names of its events begin with. */
    readonly prefix: 'upload' | 'download',
    options: TransferOptions,
  ) {
    super();
    this.flow = prefix === 'upload' ? 'sending' : 'receiving';
    this.#own = { ...options };
    this.wake();
  }

  /** @internal Makes one attempt at a transfer. */
  abstract send(attempt: Attempt): Promise<TransferResponse>;

  /** @internal Removes from the server what a transfer left there. */
  abstract discard(attempt: Attempt, checkpoint: unknown): Promise<unknown>;

  /** @internal After an attempt met a network fault: whether the network works. */
  abstract isReachable(attempt: Attempt): Promise<boolean>;

  /** Every transfer in the list, in the order added. */
  get uploads(): readonly Transfer[] {
    return (this.#list ??= [...this.#transfers]);
  }

  /** The current batch as a whole. Current whenever it is read. */
  get progress(): Progress {
    const { loaded, confirmed, total, percent } = this.batch;
    return { loaded, confirmed, total, percent, ...this.pace.total };
  }

  /** How many transfers of the current batch are in each state. */
  get counts(): StateCounts {
    return { ...this.batch.counts };
  }

  /** Whether `pause()` is in force. */
  get paused(): boolean {
    return this.#paused;
  }

  get options(): ResolvedOptions {
    return (this.#options ??= resolveOptions({ ...this.#own, ...this.#lead }));
  }

  override addEventListener(...input: Parameters<EventTarget['addEventListener']>): void {
    this.#heard = true;
    super.addEventListener(...input);
  }

  /** Changes the given options and keeps the others. Requests that are running finish as they began. */
  configure(options: TransferOptions): void {
    this.#own = { ...this.#own, ...options };
    this.#reconfigured();
  }

  /** Starts the files that `manual` held back. */
  start(): void {
    for (const transfer of this.unstarted) {
      this.unstarted.delete(transfer);
      transfer.held = false;
      this.runner.enqueue(transfer);
    }
  }

  /** Pauses every transfer, and those added before `resume()`. */
  pause(): void {
    this.#paused = true;
    this.#tellAll('pause');
  }

  resume(): void {
    this.#paused = false;
    this.#tellAll('resume');
  }

  /** Cancels every unfinished transfer. */
  cancel(): void {
    this.#tellAll('cancel');
  }

  /** Retries every failed transfer. */
  retry(): void {
    for (const transfer of this.uploads) if (transfer.state !== 'cancelled') transfer.retry();
  }

  /** Removes the finished transfers, and those that wait for `start()`. Work under way goes on. */
  clear(): void {
    for (const transfer of this.uploads) {
      if (isOutcome(transfer.state) || this.unstarted.has(transfer)) transfer.remove();
    }
  }

  /** @internal Lays an element's options over the queue's own. Called again whenever they change. */
  follow(scope: TransferOptions): void {
    // An element that only shows the queue must not take its destination away.
    if (!this.#lead || hasDestination(scope) || !hasDestination(this.#lead)) this.#lead = scope;
    this.#reconfigured();
  }

  /** @internal The options for files of one element. Two destinations never share headers or fields. */
  optionsFor(scope?: TransferOptions): ResolvedOptions {
    if (!scope || scope === this.#lead) return this.options;
    return resolveOptions({ ...this.#own, ...(hasDestination(scope) ? {} : this.#lead), ...scope });
  }

  /** @internal How many transfers count against `maxFiles`. */
  get occupied(): number {
    return this.#transfers.size - this.#cancelled;
  }

  /** @internal */
  has(transfer: Transfer): boolean {
    return this.#transfers.has(transfer);
  }

  /** @internal Puts a new transfer on the list, unless a listener objects. */
  admit(transfer: Transfer, { manual }: ResolvedOptions): boolean {
    if (!this.emit('add', { upload: transfer })) transfer.cancel();
    if (isOutcome(transfer.state)) return false;
    if (!this.#busy) {
      this.batch = new Batch();
      this.pace.history = [];
    }
    this.#busy = true;
    this.#transfers.add(transfer);
    this.#list = undefined;
    this.batch.join(transfer);
    if (manual && !this.fileless.has(transfer)) this.unstarted.add(transfer);
    if (this.#paused || transfer.held) transfer.pause();
    else if (!manual) this.runner.enqueue(transfer);
    this.wake();
    return true;
  }

  /** @internal Asks the person for a transfer's file. */
  locate(transfer: Transfer): void {
    const watchers = [...this.watchers];
    if (!watchers.some((watcher) => watcher.reopen?.(transfer, true)))
      watchers.some((watcher) => watcher.askForFiles?.());
  }

  /** @internal Gives a transfer the file that it waits for, and lets it go on. */
  supply(transfer: Transfer, file: File): void {
    if (!this.fileless.delete(transfer)) return;
    transfer.file = file;
    transfer.awaitsFile = false;
    transfer.resume();
  }

  /** @internal */
  remove(transfer: Transfer): void {
    transfer.cancel();
    if (!this.#transfers.delete(transfer)) return;
    if (transfer.state === 'failed') this.runner.discard(transfer);
    this.#list = undefined;
    if (transfer.state === 'cancelled') this.#cancelled--;
    // A cancelled file has left the totals already, and the batch's `complete` event still names it.
    if (transfer.state !== 'cancelled' || !this.#busy) this.batch.leave(transfer);
    this.emit('remove', { upload: transfer });
    this.wake();
  }

  /** @internal */
  stateChanged(upload: Transfer, previous: TransferState, settle?: () => void): void {
    const { state, response, error } = upload;
    // Waking first puts `complete` ahead of code that awaits `finished`.
    this.wake();
    settle?.();
    if (!this.has(upload)) return;
    this.#cancelled += Number(state === 'cancelled') - Number(previous === 'cancelled');
    if (isOutcome(state)) {
      this.unstarted.delete(upload);
      this.fileless.delete(upload);
    } else this.#busy = true;
    if (isOutcome(previous)) this.batch.join(upload);
    this.batch.recount(upload);
    this.emit('state', { upload, previous });
    if (state === 'done') this.emit('success', { upload, response: response! });
    if (state === 'failed') this.emit('error', { upload, error: error!, response });
    if (state === 'cancelled') this.emit('cancel', { upload });
  }

  /** @internal Returns `false` when a listener cancelled the event. */
  emit<Name extends EventName>(name: Name, detail: EventDetails[Name]): boolean {
    let allowed = true;
    for (const watcher of this.watchers) allowed = watcher.notify(name, detail) && allowed;
    if (!this.#heard) return allowed;
    return (
      this.dispatchEvent(new CustomEvent(`${this.prefix}-${name}`, { detail, cancelable: name === 'add' })) && allowed
    );
  }

  /** @internal Looks for work once the caller is through, so that it can finish setting up first. */
  wake(): void {
    if (this.#waking) return;
    this.#waking = true;
    queueMicrotask(() => {
      this.#waking = false;
      this.runner.fill();
      const { unfinished, counts } = this.batch;
      const running = this.runner.running.size > 0;
      if (!running) this.pace.rest();
      this.#heartbeat.keep(running || counts.retrying > 0);
      const { noUnloadWarning, noWakeLock } = this.options;
      this.#unloadWarning.keep(unfinished > this.fileless.size && !noUnloadWarning);
      this.#wakeLock.keep((running || counts.retrying + counts.offline > 0) && !noWakeLock);
      if (this.#configured) this.configured?.();
      this.#configured = false;
      if (this.#busy && !unfinished) this.#complete();
    });
  }

  /** @internal Called once a round of changes to the options is through. */
  protected configured?(): void;

  #reconfigured(): void {
    const wasManual = this.#options?.manual;
    this.#options = undefined;
    this.#configured = true;
    if (wasManual && !this.options.manual) this.start();
    this.wake();
  }

  #tellAll(action: 'pause' | 'resume' | 'cancel'): void {
    for (const transfer of this.uploads) transfer[action]();
    this.#refreshWatchers();
  }

  #refreshWatchers(): void {
    for (const watcher of this.watchers) watcher.refresh();
  }

  #beat(): void {
    for (const attempt of this.runner.running) attempt.tick();
    this.pace.tick();
    if (this.runner.running.size) this.#emitProgress();
    this.#refreshWatchers();
  }

  #emitProgress(): void {
    if (!this.#heartbeat.admit()) return;
    const uploads = [...this.runner.running].map((attempt) => attempt.upload);
    this.emit('progress', { progress: this.progress, uploads });
  }

  #complete(): void {
    const { batch } = this;
    const detail = {
      done: batch.inState('done'),
      failed: batch.inState('failed'),
      cancelled: batch.inState('cancelled'),
    };
    this.#busy = this.#paused = false;
    for (const transfer of detail.cancelled) if (!this.has(transfer)) batch.leave(transfer);
    if (batch.files) this.#emitProgress();
    this.emit('complete', detail);
  }
}

function hasDestination({ endpoint, transport }: TransferOptions): boolean {
  return Boolean(endpoint || transport);
}
