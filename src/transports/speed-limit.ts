import type { Attempt } from '../queue/attempt.js';
import type { Queue } from '../queue/queue.js';

/** Time lost to round trips may be made up, by at most this much of the limit. With one chunk it stays under half. */
const CATCH_UP_SECONDS = 0.25;
/** The longest sleep, so that a new limit is soon noticed. */
const NAP_MS = 100;
/** A request that takes longer than this at the limit starts at once, and the next one waits for it. */
const PREPAID_SECONDS = 0.5;

/** A token bucket that serves its callers in turn. */
class Allowance {
  #bytes = 0;
  #filledMs = performance.now();
  #turn: Promise<unknown> = Promise.resolve();
  readonly #queue: Queue;

  constructor(queue: Queue) {
    this.#queue = queue;
  }

  spend(bytes: number, signal: AbortSignal): Promise<unknown> {
    return (this.#turn = this.#turn.then(() => this.#wait(bytes, signal)));
  }

  async #wait(bytes: number, signal: AbortSignal): Promise<void> {
    for (;;) {
      const limit = this.#queue.options.maxSpeed || Infinity;
      const nowMs = performance.now();
      const idleSeconds = (nowMs - this.#filledMs) / 1000;
      this.#filledMs = nowMs;
      if (limit === Infinity) this.#bytes = 0;
      if (limit === Infinity || signal.aborted) return;
      const needed = bytes <= limit * PREPAID_SECONDS ? bytes : 0;
      // After a real rest there is nothing to make up.
      const most = idleSeconds > 2 && this.#bytes >= 0 ? 0 : Math.max(needed, limit * CATCH_UP_SECONDS) + limit * 0.05;
      this.#bytes = Math.min(most, this.#bytes + limit * idleSeconds);
      if (this.#bytes >= needed) {
        this.#bytes -= bytes;
        return;
      }
      await new Promise((resolve) => setTimeout(resolve, Math.min(NAP_MS, (1000 * (needed - this.#bytes)) / limit)));
    }
  }
}

const allowances = new WeakMap<Queue, Allowance>();

/** Waits until `bytes` more fit under the queue's `maxSpeed`. */
export async function withinSpeedLimit({ queue, signal }: Attempt, bytes: number): Promise<void> {
  if (!allowances.has(queue)) allowances.set(queue, new Allowance(queue));
  await allowances.get(queue)!.spend(bytes, signal);
  signal.throwIfAborted();
}
