import { Attempt } from './attempt.js';
import { evaluate, toTransferError, unreadableError, type TransferError } from './errors.js';
import { Line } from './line.js';
import type { Queue } from './queue.js';
import { backoffMs, isRetryable, retryAfterMs } from './retry-policy.js';
import { isOutcome, type Transfer } from './transfer.js';
import type { TransferResponse } from './transport.js';

/** Takes transfers through their states: whose turn it is, and what follows an attempt. Driven by events alone. */
export class Runner {
  readonly running = new Set<Attempt>();
  readonly #line = new Line<Transfer>();
  readonly #retryTimers = new Map<Transfer, ReturnType<typeof setTimeout>>();
  /** Transfers that were told `Retry-After`. The server asked for quiet, so nothing starts while one of them waits. */
  readonly #deferred = new Set<Transfer>();
  readonly #queue: Queue;

  constructor(queue: Queue) {
    this.#queue = queue;
  }

  /** Starts as many transfers as may run. */
  fill(): void {
    while (this.#line.size && !this.#deferred.size && this.running.size < this.#queue.options.concurrency) {
      void this.#run(this.#line.take());
    }
  }

  enqueue(transfer: Transfer): void {
    this.#release(transfer);
    this.#line.add(transfer, transfer.started);
    transfer.enter('queued');
    this.#queue.wake();
  }

  pause(transfer: Transfer): void {
    if (isOutcome(transfer.state)) return;
    transfer.held = true;
    if (transfer.attempt?.launched) return;
    this.#release(transfer);
    transfer.enter('paused');
  }

  resume(transfer: Transfer): void {
    transfer.held = false;
    if (transfer.state !== 'paused') return;
    if (this.#queue.unstarted.has(transfer)) transfer.enter('queued');
    else this.enqueue(transfer);
  }

  cancel(transfer: Transfer): void {
    if (isOutcome(transfer.state)) return;
    this.#release(transfer);
    transfer.error = null;
    transfer.count(0);
    transfer.enter('cancelled');
  }

  retry(transfer: Transfer): void {
    const { state } = transfer;
    if ((state === 'failed' || state === 'cancelled') && this.#queue.has(transfer)) {
      transfer.retries = 0;
      transfer.held = transfer.started = false;
      transfer.error = transfer.response = null;
    } else if (state !== 'retrying') return;
    this.enqueue(transfer);
  }

  /** Frees whatever the transfer holds: its place in line, its timer or its attempt. */
  #release(transfer: Transfer): void {
    const { attempt } = transfer;
    this.#line.delete(transfer);
    this.#deferred.delete(transfer);
    clearTimeout(this.#retryTimers.get(transfer));
    this.#retryTimers.delete(transfer);
    if (!attempt) return;
    transfer.attempt = undefined;
    this.running.delete(attempt);
    attempt.abort();
  }

  async #run(transfer: Transfer): Promise<void> {
    const queue = this.#queue;
    const attempt = new Attempt(transfer, queue.optionsFor(transfer.scope), queue.pace.meter);
    const current = (): boolean => transfer.attempt === attempt;
    transfer.attempt = attempt;
    transfer.error = null;
    this.running.add(attempt);
    // Any listener may cancel or pause it, so each step asks whether the attempt still stands.
    transfer.enter('sending');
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
      const [error, retry] = await judge(attempt, toTransferError(thrown, 'The transport'));
      if (current()) this.#fail(attempt, error, retry);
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
    this.#release(transfer);
    transfer.response = response;
    transfer.count(transfer.size);
    transfer.enter('done');
  }

  #fail({ upload: transfer, options }: Attempt, error: TransferError, retry: boolean): void {
    this.#release(transfer);
    transfer.error = error;
    transfer.count(0);
    if (!retry) {
      transfer.response = error.response ?? null;
      return transfer.enter('failed');
    }
    if (transfer.held) return transfer.enter('paused');

    const askedMs = retryAfterMs(error);
    const delayMs = Math.max(askedMs, backoffMs(transfer.retries++, options.retryDelay * 1000));
    if (askedMs) this.#deferred.add(transfer);
    this.#retryTimers.set(
      transfer,
      setTimeout(() => this.enqueue(transfer), delayMs),
    );
    transfer.retryAtMs = performance.now() + delayMs;
    transfer.enter('retrying');
  }
}

/** Finds the real cause of a failed attempt, and whether to try again. */
async function judge(attempt: Attempt, error: TransferError): Promise<[TransferError, boolean]> {
  const { upload, options } = attempt;
  attempt.abort();
  if (error.code === 'network') {
    // The browser reports a file that changed on disk as a network fault. Reading a byte tells them apart.
    try {
      await upload.file.slice(0, 1).arrayBuffer();
    } catch (cause) {
      return [unreadableError(cause), false];
    }
  }
  if (upload.retries >= options.retries) return [error, false];
  try {
    return [error, (await evaluate('shouldRetry', options.shouldRetry, error, upload)) ?? isRetryable(error)];
  } catch (hookError) {
    return [hookError as TransferError, false];
  }
}
