import { goesWithForm, stateOf, transition, type Status } from '../transfer/lifecycle.js';
import {
  ManagedTransfer,
  type SavedProgress,
  type TransferHost,
  type TransferOrigin,
} from '../transfer/managed-transfer.js';
import type { Owner } from '../transfer/owner.js';
import type { Progress } from '../transfer/progress.js';
import { isOutcome, type FileFacts } from '../transfer/transfer.js';
import type { TransferOptions } from '../transfer/transport.js';
import { Batch } from './batch.js';
import { Dispatcher } from './dispatcher.js';
import type { Driver } from './driver.js';
import { Owners } from './owners.js';
import type { Runner, RunnerHost } from './runner.js';
import { RunnerLoader } from './runner-loader.js';
import { TransferList } from './transfer-list.js';

/** The inside of a queue: the list, its owners, the totals and the events, which answer at once. Its `Runner` does the sending. */
export class Engine implements RunnerHost {
  readonly list = new TransferList();
  readonly batch = new Batch();
  readonly owners: Owners;
  readonly events: Dispatcher;
  readonly flow: 'sending' | 'receiving';
  readonly runnerLoader: RunnerLoader;
  /** Those that files are being dragged over. */
  readonly dropZones = new Set<object>();
  /** Whether it has a name, by which the page can reach it without an element. */
  shared = false;
  /** How many picks or drops are still being added, in slices. Until they are all there, no file starts and no batch ends. */
  arriving = 0;

  readonly #driver: Driver;
  #paused = false;
  #awake = false;
  #reconfigured = true;

  constructor(target: EventTarget, options: TransferOptions, createDriver: (engine: Engine) => Driver) {
    const driver = (this.#driver = createDriver(this));
    this.owners = new Owners(options, driver);
    this.events = new Dispatcher(target, driver.direction);
    this.flow = driver.direction === 'upload' ? 'sending' : 'receiving';
    this.runnerLoader = new RunnerLoader(this, driver);
    this.wake();
  }

  /** Missing until the first sign of use. */
  get runner(): Runner | undefined {
    return this.runnerLoader.runner;
  }

  get paused(): boolean {
    return this.#paused;
  }

  /** Whether any attempt is under way. */
  get busy(): boolean {
    return Boolean(this.runner?.scheduler.running.size);
  }

  get progress(): Progress {
    const { loaded, confirmed, total, percent, files, counts } = this.batch.totals;
    const speed = files > counts.queued ? 0 : null;
    const eta = files && counts.done === files ? 0 : null;
    return { loaded, confirmed, total, percent, speed, eta, stalled: false, ...this.runner?.estimator.total };
  }

  /** Whether anybody can still start or resume the owner's files. */
  isReachable(owner: Owner): boolean {
    return owner.present || this.shared;
  }

  /** Changes the options of the queue or of an owner. Requests that are running finish as they began. */
  reconfigure(change: (owners: Owners) => void): void {
    const { owners } = this;
    change(owners);
    this.#reconfigured = true;
    for (const owner of owners.all) {
      const { manual, forForm } = owners.optionsOf(owner);
      const heldAmiss = (!forForm && owner.count('held-for-form')) || ((forForm ?? !manual) && owner.count('held'));
      for (const transfer of heldAmiss ? this.list.ownedBy([owner]) : []) {
        if (transfer.status.kind === 'held') this.#startOrHold(transfer);
      }
    }
    this.wake();
  }

  /** Makes a transfer, which is not yet on the list. */
  create(owner: Owner, about: File | FileFacts, origin?: TransferOrigin): ManagedTransfer {
    return new ManagedTransfer(this.#host, owner, about, origin);
  }

  /** Puts a new transfer on the list, unless a listener objects. */
  admit(transfer: ManagedTransfer): boolean {
    if (!this.events.emit('add', { upload: transfer })) transfer.cancel();
    if (isOutcome(transfer.state)) return false;
    this.owners.register(transfer);
    // Started before it is listed, so that a large folder is entered in the books once and not twice.
    if (!this.#paused) this.#startOrHold(transfer);
    this.list.add(transfer);
    transfer.owner.tally(transfer.status, 1);
    this.batch.add(transfer);
    this.events.changed(transfer);
    this.wake();
    if (this.#paused) this.#proceed(transfer);
    return true;
  }

  /** Lists files that the server has already, before the others. They are in no batch. */
  prepend(transfers: ManagedTransfer[]): void {
    this.list.insert(transfers, 0);
    for (const transfer of transfers) {
      this.owners.register(transfer);
      transfer.owner.tally(transfer.status, 1);
    }
    for (const transfer of transfers) this.events.changed(transfer);
  }

  /** Gives a restored row its file, after which it is treated like a new one. */
  supply(transfer: ManagedTransfer, file: File): void {
    transfer.supply(file);
    this.#proceed(transfer);
  }

  /** Takes a row off the list with no `cancel` event, because nobody has given it up. With `quiet`, there is no event at all. */
  withdraw(transfer: ManagedTransfer, quiet?: boolean): void {
    if (!this.list.has(transfer)) return;
    this.list.delete(transfer);
    transfer.owner.tally(transfer.status, -1);
    this.owners.prune(transfer.owner);
    this.batch.remove(transfer);
    transfer.cancel();
    this.events.changed(transfer);
    this.wake();
    if (!quiet) this.events.emit('remove', { upload: transfer });
  }

  /** Starts the held files of these owners. */
  start(owners: readonly Owner[] = this.owners.all): void {
    if (!owners.some((owner) => owner.count('held'))) return;
    for (const transfer of this.list.ownedBy(owners)) transfer.dispatch({ type: 'start' });
    this.events.refresh();
  }

  pause(): void {
    this.#paused = true;
    for (const transfer of this.list.all) transfer.pause();
    this.events.refresh();
  }

  resume(): void {
    this.#paused = false;
    let lacking: ManagedTransfer | undefined;
    for (const transfer of this.list.all) {
      if (transfer.status.kind !== 'needs-file') transfer.resume();
      else if (!this.#driver.reopen?.(transfer)) lacking ??= transfer;
    }
    // One picker serves them all.
    lacking?.resume();
    this.events.refresh();
  }

  /** Removes from the server what a transfer left there. What that fails to remove, the server must expire anyway. */
  discard(transfer: ManagedTransfer, saved?: SavedProgress): void {
    const discard = (runner: Runner): Promise<unknown> | undefined => runner.sender.discard(transfer, saved);
    (this.runner ? discard(this.runner) : this.runnerLoader.load().then(discard))?.catch(() => {});
  }

  /** Looks for work once the caller is through, so that it can finish setting up first. */
  wake(): void {
    if (this.#awake) return;
    this.#awake = true;
    queueMicrotask(() => {
      const { batch } = this;
      this.#awake = false;
      if (!this.arriving) this.runnerLoader.run();
      if (this.#reconfigured) {
        this.#reconfigured = false;
        this.#driver.configured?.();
        this.events.refresh();
      }
      if (batch.open && !batch.totals.inProgress && !this.arriving) this.#complete();
      if (batch.totals.isEmpty) batch.recall(this.list.all);
      this.events.version++;
    });
  }

  readonly #host: TransferHost = {
    statusChanged: (transfer, previous) => this.#statusChanged(transfer, previous),
    stateChanged: (transfer, ...change) => this.list.has(transfer) && this.events.emitState(transfer, ...change),
    bytesChanged: (transfer) => this.batch.totals.has(transfer) && this.batch.totals.set(transfer),
    changed: (transfer) => this.list.has(transfer) && this.events.changed(transfer),
    optionsOf: (owner) => this.owners.optionsOf(owner),
    estimateOf: (transfer) => this.runner?.estimator.of(transfer),
    discard: (transfer, saved) => this.discard(transfer, saved),
    askForFile: (transfer) => this.#askForFile(transfer),
    retry: (transfer) => this.#retry(transfer),
    delete: async (transfer) =>
      this.list.has(transfer) ? (this.#driver.delete?.(transfer) ?? transfer.remove()) : undefined,
    move: (transfer, index) => this.#move(transfer, index),
    remove: (transfer) => {
      transfer.cancel();
      if (transfer.state === 'failed') transfer.startAfresh();
      this.withdraw(transfer);
    },
  };

  #statusChanged(transfer: ManagedTransfer, previous: Status): void {
    const { status, owner } = transfer;
    // Waking before `finished` settles puts `complete` ahead of code that awaits it.
    this.wake();
    if (status.kind !== previous.kind) this.runner?.scheduler.follow(transfer);
    if (!this.list.has(transfer)) return;
    owner.tally(previous, -1);
    owner.tally(status, 1);
    if (previous.kind === 'needs-file') this.batch.add(transfer);
    else this.batch.update(transfer);
    if (status.kind !== 'active' || previous.kind !== 'active') this.events.changed(transfer);
  }

  /** Applies `pause()` and `manual` to a transfer that has just become ready to go. */
  #proceed(transfer: ManagedTransfer): void {
    if (this.#paused) transfer.pause();
    this.#startOrHold(transfer);
  }

  #startOrHold(transfer: ManagedTransfer): void {
    const { manual, forForm } = this.owners.optionsFor(transfer);
    if (forForm || goesWithForm(transfer.status)) transfer.dispatch({ type: 'hold', forForm });
    if (!manual) transfer.dispatch({ type: 'start' });
  }

  #retry(transfer: ManagedTransfer): void {
    const { status } = transfer;
    if (transfer.attempt?.overdueMs) return transfer.dispatch({ type: 'requeue' });
    if (!this.list.has(transfer) || transition(status, { type: 'retry' }) === status) return;
    // A cancelled file gave up its place, and another may have taken it.
    const error = status.kind === 'cancelled' && this.#driver.refusalOfRetry?.(transfer);
    if (error) return this.events.reject(transfer.owner, { file: transfer.file ?? new File([], transfer.name), error });
    transfer.dispatch({ type: 'retry' });
    if (isOutcome(stateOf(status))) this.#proceed(transfer);
  }

  #move(upload: ManagedTransfer, index: number): void {
    const { list } = this;
    if (Number.isNaN(Number(index))) throw new TypeError('move() takes the index of a row.');
    const from = list.all.indexOf(upload);
    const to = Math.max(0, Math.min(list.size - 1, Math.trunc(index)));
    if (from < 0 || from === to) return;
    list.insert([upload], to);
    for (const transfer of list.all) if (transfer.status.kind === 'queued') this.runner?.scheduler.follow(transfer);
    this.events.changed(upload);
    this.events.emit('move', { upload, from, to });
  }

  #askForFile(transfer: ManagedTransfer): void {
    if (this.#driver.reopen?.(transfer)) return;
    [transfer.owner, ...this.owners.all].some((owner) => owner.element?.askForFiles());
  }

  #complete(): void {
    const { batch, runner } = this;
    runner?.endBatch();
    batch.complete((detail) => {
      if (batch.totals.files) runner?.reportProgress();
      this.events.emit('complete', detail);
    });
  }
}
