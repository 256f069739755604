import { Attempt } from './attempt.js';
import { toTransferError } from './errors.js';
import { judge, type Verdict } from './judge.js';
import { Line } from './line.js';
import type { Queue } from './queue.js';
import { backoffMs, retryAfterMs } from './retry-policy.js';
import { isOutcome, type Transfer } from './transfer.js';
import type { TransferResponse } from './transport.js';
import { after, whenOnline } from './waits.js';

/** Takes transfers through their states: whose turn it is, and what follows an attempt. Driven by events alone. */
export class Runner {
  readonly running = new Set<Attempt>();
  readonly #line = new Line<Transfer>();
  /** How to call off the wait of each transfer that is `retrying` or `offline`. */
  readonly #waits = new Map<Transfer, () => void>();
  /** Transfers that are offline or were told `Retry-After`. The same would meet the next, so nothing new starts. */
  readonly #blocking = new Set<Transfer>();
  readonly #queue: Queue;

  constructor(queue: Queue) {
    this.#queue = queue;
  }

  /** Whether a running transfer may have another request. Files that wait their turn come first. */
  get hasSpareSlot(): boolean {
    return !this.#line.size && this.#hasFreeSlot;
  }

  /** Starts as many transfers as may run. */
  fill(): void {
    while (this.#line.size && this.#hasFreeSlot && !this.#blocking.size) void this.#run(this.#line.take());
  }

  enqueue(transfer: Transfer): void {
    this.release(transfer);
    this.#line.add(transfer, transfer.started);
    transfer.enter('queued');
    this.#queue.wake();
  }

  pause(transfer: Transfer): void {
    const { attempt, state, checkpoint } = transfer;
    if (isOutcome(state)) return;
    transfer.held = true;
    if (attempt?.launched && checkpoint === undefined) return;
    // A chunk that is handed over is left to get its reply. Its attempt stops before the next.
    if (!attempt?.awaitingReply) this.release(transfer);
    transfer.enter('paused');
  }

  resume(transfer: Transfer): void {
    if (this.#queue.fileless.has(transfer)) return this.#queue.locate(transfer);
    transfer.held = false;
    if (transfer.state !== 'paused') return;
    if (transfer.attempt) transfer.enter(transfer.attempt.state);
    else if (this.#queue.unstarted.has(transfer)) transfer.enter('queued');
    else this.enqueue(transfer);
  }

  cancel(transfer: Transfer): void {
    if (isOutcome(transfer.state)) return;
    this.release(transfer);
    this.discard(transfer);
    transfer.error = null;
    transfer.enter('cancelled');
  }

  retry(transfer: Transfer): void {
    const { state } = transfer;
    if ((state === 'failed' || state === 'cancelled') && this.#queue.has(transfer) && !transfer.awaitsFile) {
      transfer.retries = 0;
      transfer.held = transfer.started = false;
      transfer.error = transfer.response = null;
    } else if (state !== 'retrying' && state !== 'offline') return;
    this.enqueue(transfer);
  }

  /** Gives up what the server has of a transfer. */
  discard(transfer: Transfer): void {
    const queue = this.#queue;
    const { checkpoint } = transfer;
    transfer.checkpoint = undefined;
    transfer.count((transfer.stored = transfer.mostStored = 0));
    // A download has a destination to close, even when it could not be continued.
    if (checkpoint === undefined && queue.flow === 'sending') return;
    // Nobody waits for this, and what it fails to remove the server must expire anyway.
    queue.discard(new Attempt(transfer, queue.optionsFor(transfer.scope), queue), checkpoint).catch(() => {});
  }

  /** Frees whatever the transfer holds: its place in line, its wait or its attempt. */
  release(transfer: Transfer): void {
    const { attempt } = transfer;
    this.#line.delete(transfer);
    this.#blocking.delete(transfer);
    this.#waits.get(transfer)?.();
    this.#waits.delete(transfer);
    if (!attempt) return;
    transfer.attempt = undefined;
    this.running.delete(attempt);
    attempt.abort();
    this.#queue.wake();
  }

  get #hasFreeSlot(): boolean {
    let slots = this.#queue.options.concurrency;
    for (const attempt of this.running) slots -= attempt.slots;
    return slots > 0;
  }

  async #run(transfer: Transfer): Promise<void> {
    const queue = this.#queue;
    const attempt = new Attempt(transfer, queue.optionsFor(transfer.scope), queue);
    const current = (): boolean => transfer.attempt === attempt;
    transfer.attempt = attempt;
    transfer.error = null;
    this.running.add(attempt);
    // Any listener may cancel or pause it, so each step asks whether the attempt still stands.
    transfer.enter(queue.flow);
    if (current() && !transfer.started) {
      transfer.started = true;
      queue.emit('start', { upload: transfer });
    }
    if (!current()) return;
    try {
      const response = await this.#send(attempt);
      if (current()) this.#succeed(attempt, response);
    } catch (thrown) {
      if (!current()) return;
      attempt.abort();
      const isReachable = (): Promise<boolean> => queue.isReachable(attempt);
      const verdict = await judge(attempt, toTransferError(thrown, 'The transport'), isReachable);
      if (current()) this.#fail(attempt, verdict, isReachable);
    }
  }

  /** Settles when the attempt aborts too, so that a hook or transport that ignores its signal cannot hang the queue. */
  #send(attempt: Attempt): Promise<TransferResponse> {
    const { signal, options } = attempt;
    return new Promise((resolve, reject) => {
      if (options.problem) throw options.problem;
      signal.addEventListener('abort', () => reject(signal.reason as Error));
      this.#queue.send(attempt).then(resolve, reject);
    });
  }

  #succeed(attempt: Attempt, response: TransferResponse): void {
    const transfer = attempt.upload;
    this.#queue.pace.succeeded(attempt);
    this.release(transfer);
    transfer.response = response;
    transfer.checkpoint = undefined;
    if (transfer.size === null) transfer.resize(transfer.loaded);
    transfer.count(transfer.size!);
    transfer.enter('done');
  }

  #fail({ upload: transfer, options }: Attempt, [error, next]: Verdict, isReachable: () => Promise<boolean>): void {
    this.release(transfer);
    transfer.error = next === 'offline' ? null : error;
    if (transfer.checkpoint === undefined) transfer.count((transfer.stored = 0));
    if (next === 'failed') {
      transfer.count(transfer.stored);
      transfer.response = error.response ?? null;
      return transfer.enter(next);
    }
    if (transfer.held) return transfer.enter('paused');

    const askedMs = retryAfterMs(error);
    if (askedMs || next === 'offline') this.#blocking.add(transfer);
    if (next === 'offline') {
      const goOn = (blind: boolean): void => {
        // They share one connection, so what ends one's wait ends that of all.
        for (const other of this.#blocking) {
          if (other.state !== 'offline') continue;
          other.wokeBlind = blind;
          this.enqueue(other);
        }
      };
      this.#waits.set(transfer, whenOnline(isReachable, goOn));
    } else {
      const delayMs = Math.max(askedMs, backoffMs(transfer.retries++, options.retryDelay * 1000));
      this.#waits.set(
        transfer,
        after(delayMs, () => this.enqueue(transfer)),
      );
      transfer.retryAtMs = performance.now() + delayMs;
    }
    transfer.enter(next);
  }
}
