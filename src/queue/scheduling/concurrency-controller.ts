/** Where a run starts. Goodput alone never takes it lower: a few requests cost a narrow link little. */
export const FEWEST_REQUESTS = 4;
const MOST_REQUESTS = 64;

/** Of the goodput that more requests could at best have added, this much must have come. */
const LEAST_RETURN = 0.2;
/** Shares of the best goodput. Above the first the link counts as full, and below the second as idle. */
const FULL = 0.95;
const IDLE = 0.8;
const SHRINK = 0.85;
/** Requests that take longer than this may be sharing a narrow link, so more are tried gently. */
const SLOW_REQUEST_MS = 2000;
const TRY_AGAIN_AFTER_REQUESTS = 12;
/** Successes before a server that refused is offered one more request. It doubles each time that one is refused. */
const FIRST_PATIENCE = 20;
const LONGEST_PATIENCE = 320;

/** A request that the server took. */
export interface Delivery {
  startMs: number;
  bytes: number;
  /** What the link carried in its lifetime, for all requests together. */
  linkBytes: number;
  /** All that time, some request or other had bytes left to hand to the network. */
  alwaysSending?: boolean;
}

/** The requests that began under one limit. */
interface Round {
  startMs: number;
  limit: number;
  count: number;
  bytes: number;
  /** The best that any of them saw, in bytes per second. */
  goodput: number;
  /** How long the last of them took. */
  requestMs: number;
}

/**
 * Finds how many requests fill a link, as TCP finds its window: it doubles them while the goodput grows, sheds them while
 * the goodput holds, and gives way at once when the server refuses. It has no clock, and no side effects.
 */
export class ConcurrencyController {
  #wanted = FEWEST_REQUESTS;
  #round?: Round;
  #previous?: Round;
  #bestGoodput = 0;
  /** When more requests were last tried. */
  #triedMs = 0;
  /** What the browser's connections allow. */
  #connections = Infinity;
  /** What the server has shown that it takes. */
  #ceiling = Infinity;
  #patience = FIRST_PATIENCE;
  #successes = 0;
  #probing = false;

  get limit(): number {
    return Math.min(this.#wanted, this.#connections, this.#ceiling);
  }

  /** About what the limit would grow to for small files. */
  get reach(): number {
    return Math.min(MOST_REQUESTS / 2, this.#connections, this.#ceiling);
  }

  /** The limit, given the bytes still to send. One that was found for small files must not start as many large ones. */
  limitWith(bytesInFlight: number): number {
    const enoughBytes = (this.#bestGoodput * Math.max(SLOW_REQUEST_MS, 3 * (this.#previous?.requestMs ?? 0))) / 1000;
    return bytesInFlight > enoughBytes ? Math.min(this.limit, FEWEST_REQUESTS) : this.limit;
  }

  capConnections(count: number): void {
    this.#connections = count;
  }

  /** A new run may have other files and another link. What the server refused is remembered. */
  restart(): void {
    this.#wanted = FEWEST_REQUESTS;
    this.#round = this.#previous = undefined;
    this.#bestGoodput = 0;
  }

  /** The server answered 429 or 503, or with `Retry-After`, to one of `inFlight` requests. */
  refused(inFlight: number): void {
    if (this.#probing) this.#patience = Math.min(LONGEST_PATIENCE, 2 * this.#patience);
    this.#probing = false;
    this.#successes = 0;
    this.#ceiling = Math.max(1, Math.min(this.limit, inFlight) - 1);
  }

  /** `hasDemand` says whether work is waiting for a slot. Without any, the goodput says nothing about the limit. */
  delivered({ startMs, bytes, linkBytes, alwaysSending = false }: Delivery, timeMs: number, hasDemand: boolean): void {
    this.#liftCeiling();
    const round = (this.#round ??= this.#newRound(-Infinity));
    if (startMs < round.startMs || timeMs <= startMs) return;
    round.requestMs = timeMs - startMs;
    round.count++;
    round.bytes += bytes;
    round.goodput = Math.max(round.goodput, (1000 * linkBytes) / round.requestMs);
    // The first requests of a run start together, and only the last of them has seen them all.
    if (round.count < (this.#previous ? Math.max(3, round.limit / 2) : round.limit)) return;
    if (hasDemand)
      this.#wanted = Math.max(
        FEWEST_REQUESTS,
        Math.min(MOST_REQUESTS, Math.round(this.#next(round, timeMs, alwaysSending))),
      );
    this.#previous = round;
    this.#round = this.#newRound(timeMs);
  }

  #next(round: Round, timeMs: number, alwaysSending: boolean): number {
    const { limit, goodput, requestMs } = round;
    const previous = this.#previous;
    const best = this.#bestGoodput;
    const slow = requestMs > SLOW_REQUEST_MS;
    this.#bestGoodput = Math.max(best, goodput);
    // The link is never waiting for a request, so there is nothing to try.
    if (alwaysSending && requestMs > SLOW_REQUEST_MS / 2) return limit * SHRINK;
    if (!previous) return limit * (slow ? 1.5 : 2);

    const sizeRatio = round.bytes / round.count / (previous.bytes / previous.count) || 1;
    if (limit > previous.limit) {
      this.#triedMs = timeMs;
      // Smaller files than before would have lowered the goodput of the same number of requests.
      const possible = (Math.min(1, sizeRatio) * limit) / previous.limit;
      const gained = goodput / previous.goodput;
      if (gained > 1 + LEAST_RETURN * Math.max(possible - 1, 0.4)) return limit * Math.min(2, gained ** 2);
      if (sizeRatio < IDLE && goodput < IDLE * best) return limit * 2;
      // More requests brought nothing, so this is all that the link carries now.
      this.#bestGoodput = Math.max(goodput, previous.goodput);
      return previous.limit * Math.max(1, Math.min(gained * (slow ? 1 : 1.2), limit / previous.limit));
    }
    if (goodput < best / 2 && sizeRatio > IDLE && requestMs > 2 * previous.requestMs) {
      // The same work takes much longer: the link has narrowed.
      this.#bestGoodput = goodput;
      return (limit * 2 * goodput) / best;
    }
    // At the floor nothing else would show that the link has widened.
    const dueForTry = limit === FEWEST_REQUESTS && timeMs - this.#triedMs > TRY_AGAIN_AFTER_REQUESTS * requestMs;
    if (dueForTry || goodput > best / IDLE || goodput < IDLE * best) return limit * 1.5;
    return goodput >= FULL * best ? limit * (slow ? SHRINK ** 2 : SHRINK) : limit * (best / goodput);
  }

  #liftCeiling(): void {
    if (this.#ceiling > this.#wanted || ++this.#successes < this.#patience) return;
    if (this.#probing) this.#patience = FIRST_PATIENCE;
    this.#probing = true;
    this.#successes = 0;
    this.#ceiling++;
  }

  #newRound(startMs: number): Round {
    return { startMs, limit: this.limit, count: 0, bytes: 0, goodput: 0, requestMs: 0 };
  }
}
