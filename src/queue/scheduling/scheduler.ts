import type { RequestProgress } from '../../transfer/attempt/request-progress.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import type { TransferError } from '../../transfer/errors.js';
import { hasStarted, type Status } from '../../transfer/lifecycle.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Sender } from '../sender.js';
import { PendingList } from './pending-list.js';
import { retryAfterMs } from './retry-policy.js';
import { runAttempt } from './run-attempt.js';
import { SlotPool } from './slot-pool.js';
import { after, whenOnline } from './waits.js';

/** What the scheduler needs of its queue. */
export interface SchedulerHost {
  sender(): Sender;
  concurrency(): number;
  createAttempt(transfer: ManagedTransfer): RunningAttempt;
  /** A transfer's first attempt has begun. */
  started(transfer: ManagedTransfer): void;
  succeeded(attempt: RunningAttempt): void;
  /** Asks for a call of `fill()`, once the caller is through. */
  wake(): void;
  /** Time has passed for transfers that are offline. */
  refresh(): void;
}

/** Says how many requests may be in flight, from how they fare. */
export interface ConcurrencySource {
  readonly limit: number;
  /** About what the limit would grow to for small files. */
  readonly reach: number;
  delivered(request: RequestProgress, upload: ManagedTransfer): void;
  /** Resolves when the server's limit on the rate allows another request. `undefined` while none is known. */
  turn(signal: AbortSignal): Promise<void> | undefined;
  /** Returns whether the queue's own pace caused the error. */
  failed(error: TransferError, upload: ManagedTransfer): boolean;
  tick(): void;
  /** The batch is over. */
  rest(): void;
}

/** Decides whose turn it is. It follows each transfer's status, and is driven by events alone. */
export class Scheduler {
  readonly running = new Map<ManagedTransfer, RunningAttempt>();
  readonly slots: SlotPool;
  /** Its limit is used while `concurrency` is unset. */
  adaptive?: ConcurrencySource;
  readonly #pending = new PendingList<ManagedTransfer>();
  /** How to call off the wait of each transfer that is `retrying` or `offline`. */
  readonly #waits = new Map<ManagedTransfer, () => void>();
  /** Transfers that are offline or were told `Retry-After`. The same would meet the next, so nothing new starts. */
  readonly #blocking = new Set<ManagedTransfer>();
  readonly #host: SchedulerHost;

  constructor(host: SchedulerHost) {
    this.#host = host;
    this.slots = new SlotPool({
      limit: () => host.concurrency(),
      hasPendingFiles: () => this.#pending.size > 0,
      slotFreed: () => host.wake(),
    });
  }

  /** Starts as many transfers as may run. */
  fill(): void {
    this.slots.serveWaiting();
    while (this.#pending.size && !this.#blocking.size && this.slots.hasFree) void this.#begin(this.#pending.take());
  }

  /** Frees what a transfer's last status held, and sets up what its new one needs. */
  follow(transfer: ManagedTransfer): void {
    const { status } = transfer;
    this.#pending.delete(transfer);
    this.#blocking.delete(transfer);
    this.#waits.get(transfer)?.();
    this.#waits.delete(transfer);
    const attempt = this.running.get(transfer);
    if (attempt && attempt !== transfer.attempt) {
      this.running.delete(transfer);
      this.slots.release(attempt);
    }

    if (status.kind === 'queued') this.#pending.add(transfer, hasStarted(status));
    if (status.kind === 'retrying') this.#waitToRetry(transfer, status);
    if (status.kind === 'offline') this.#waitForConnection(transfer);
  }

  async #begin(transfer: ManagedTransfer): Promise<void> {
    const host = this.#host;
    const attempt = host.createAttempt(transfer);
    const first = !hasStarted(transfer.status);
    // Any listener may cancel or pause the transfer, so each step asks whether the attempt still stands.
    const stands = (): boolean => transfer.attempt === attempt;
    this.running.set(transfer, attempt);
    this.slots.join(attempt, 1);
    transfer.dispatch({ type: 'begin', attempt, phase: attempt.resources.flow });
    if (first && stands()) host.started(transfer);
    const { status } = transfer;
    if (!stands() || !('attempt' in status)) return;

    const failed = (error: TransferError): boolean => this.adaptive?.failed(error, transfer) ?? false;
    const ending = await runAttempt(attempt, status.history, host.sender(), failed);
    if (!ending || !stands()) return;
    if (ending.type === 'succeed') host.succeeded(attempt);
    transfer.dispatch(ending);
  }

  #waitToRetry(transfer: ManagedTransfer, { history, retryAtMs }: Extract<Status, { kind: 'retrying' }>): void {
    if (history.error && retryAfterMs(history.error)) this.#blocking.add(transfer);
    const requeue = (): void => transfer.dispatch({ type: 'requeue' });
    this.#waits.set(transfer, after(Math.ceil(retryAtMs - performance.now()), requeue));
  }

  #waitForConnection(transfer: ManagedTransfer): void {
    // They share one connection, so what ends the wait of one ends that of all.
    const requeueAll = (probeFailed: boolean): void => {
      for (const other of [...this.#blocking]) {
        if (other.status.kind === 'offline') other.dispatch({ type: 'requeue', probeFailed });
      }
    };
    const isReachable = (): Promise<boolean> =>
      this.#host
        .sender()
        .isReachable(transfer)
        .finally(() => this.#host.refresh());
    this.#blocking.add(transfer);
    this.#waits.set(transfer, whenOnline(isReachable, requeueAll));
  }
}
