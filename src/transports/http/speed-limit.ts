import type { QueueResources } from '../../transfer/attempt/queue-resources.js';
import type { Requester } from '../../transfer/attempt/requester.js';

/** Time lost to a slow reply or a late timer may be made up by this much. With one chunk it is under half a second. */
const CATCH_UP_SECONDS = 0.15;
/** A hidden tab's timers fire once a second. */
const HIDDEN_TIMER_SECONDS = 1;
/** Short, so that a new limit is soon noticed. */
const LONGEST_SLEEP_MS = 100;
/** A request that takes longer than this at the limit starts at once, and the next one waits for it. */
const PREPAID_SECONDS = 0.5;
/** After this long without a request there is nothing to make up. */
const REST_SECONDS = 2;

/** Leave to send some bytes. Call it with the fraction of them that never left, so that nothing waits for those. */
export type Grant = (unusedFraction: number) => void;

/** A token bucket that serves its callers in turn. */
class TokenBucket {
  #bytes = 0;
  #filledMs = performance.now();
  #lateSeconds = 0;
  #turn = Promise.resolve(true);
  readonly #resources: QueueResources;

  constructor(resources: QueueResources) {
    this.#resources = resources;
  }

  /** Resolves with whether the bytes were granted, which they are unless the caller stops wanting them. */
  spend(bytes: number, wanted: () => boolean): Promise<boolean> {
    return (this.#turn = this.#turn.then(() => this.#wait(bytes, wanted)));
  }

  refund(bytes: number): void {
    if (this.#bytes < 0) this.#bytes = Math.min(0, this.#bytes + bytes);
  }

  async #wait(bytes: number, wanted: () => boolean): Promise<boolean> {
    for (let waited = false; wanted(); waited = true) {
      const limit = this.#resources.maxSpeed();
      const nowMs = performance.now();
      const idleSeconds = (nowMs - this.#filledMs) / 1000;
      this.#filledMs = nowMs;
      if (!limit) {
        this.#bytes = 0;
        return true;
      }
      const needed = bytes <= limit * PREPAID_SECONDS ? bytes : 0;
      const most = Math.max(needed, limit * CATCH_UP_SECONDS) + limit * (CATCH_UP_SECONDS + this.#lateSeconds);
      this.#bytes = Math.min(idleSeconds > REST_SECONDS && !waited ? 0 : most, this.#bytes + limit * idleSeconds);
      if (this.#bytes >= needed) {
        this.#bytes -= bytes;
        return true;
      }
      await this.#sleep(Math.min(LONGEST_SLEEP_MS, Math.ceil((1000 * (needed - this.#bytes)) / limit)));
    }
    return false;
  }

  async #sleep(durationMs: number): Promise<void> {
    const dueMs = performance.now() + durationMs;
    await new Promise((resolve) => setTimeout(resolve, durationMs));
    const lateSeconds = Math.max(0, performance.now() - dueMs) / 1000;
    this.#lateSeconds = globalThis.document?.hidden ? Math.min(HIDDEN_TIMER_SECONDS, lateSeconds) : 0;
  }
}

const buckets = new WeakMap<QueueResources, TokenBucket>();

/** Waits until `bytes` more fit under the queue's `maxSpeed`. It gives no grant if `wanted` turns false meanwhile. */
export async function withinSpeedLimit(
  { resources, signal }: Requester,
  bytes: number,
  wanted: () => boolean = () => true,
): Promise<Grant | undefined> {
  const bucket = buckets.get(resources) ?? new TokenBucket(resources);
  buckets.set(resources, bucket);
  const granted = await bucket.spend(bytes, () => !signal.aborted && wanted());
  signal.throwIfAborted();
  if (granted) return (unusedFraction) => bucket.refund(bytes * unusedFraction);
}
