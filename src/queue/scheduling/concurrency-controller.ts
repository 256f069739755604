import { ServerCeiling } from './server-ceiling.js';

/** Where a run starts. Goodput alone never takes it lower: a few requests cost a narrow link little. */
export const FEWEST_REQUESTS = 4;
const MOST_REQUESTS = 64;

/** Goodput that differs by less than this share may differ by chance. */
const NOISE = 0.08;
/** Of the goodput that more requests could at best have added, this much must have come. */
const LEAST_RETURN = 0.2;
/** Goodput or file sizes that fall to this share have changed. */
const CHANGED = 0.8;
/** From this share of the best goodput, the link counts as full. */
const FULL = 0.95;
const GENTLE_RAISE = 1.5;
const GENTLE_CUT = 0.85;
/** Requests that take longer than this may be sharing a narrow link. */
const SLOW_REQUEST_MS = 2000;
const PROBE_AFTER_REQUESTS = 12;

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
 * Finds how many requests fill a link, as TCP finds its window. After each round of requests, one phase sets the next limit:
 *
 * - **Probing**, after a raise: raise again while the goodput follows, and step back once it does not.
 * - **Holding**: shed requests while the link stays full, add them as it empties, and probe when the goodput changes.
 * - **Backing off**, when requests only wait for the link: cut the limit to what the link now carries.
 *
 * The browser's connections and the server's refusals cap the result. It has no clock, and no side effects.
 */
export class ConcurrencyController {
  #wanted = FEWEST_REQUESTS;
  #round?: Round;
  #previous?: Round;
  #bestGoodput = 0;
  #probedMs = 0;
  #connections = Infinity;
  readonly #ceiling = new ServerCeiling();

  get limit(): number {
    return Math.min(this.#wanted, this.#connections, this.#ceiling.requests);
  }

  /** About what the limit would grow to for small files. */
  get reach(): number {
    return Math.min(MOST_REQUESTS / 2, this.#connections, this.#ceiling.requests);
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
    this.#ceiling.refused(Math.min(this.limit, inFlight));
  }

  /** `hasDemand` says whether work is waiting for a slot. Without any, the goodput says nothing about the limit. */
  delivered({ startMs, bytes, linkBytes, alwaysSending = false }: Delivery, timeMs: number, hasDemand: boolean): void {
    if (this.#ceiling.requests <= this.#wanted) this.#ceiling.succeeded();
    const round = (this.#round ??= this.#newRound(-Infinity));
    if (startMs < round.startMs || timeMs <= startMs) return;
    round.requestMs = timeMs - startMs;
    round.count++;
    round.bytes += bytes;
    round.goodput = Math.max(round.goodput, (1000 * linkBytes) / round.requestMs);
    // The first requests of a run start together, and only the last of them has seen them all.
    if (round.count < (this.#previous ? Math.max(3, round.limit / 2) : round.limit)) return;
    if (hasDemand) {
      const limit = round.limit * this.#factorAfter(round, timeMs, alwaysSending);
      this.#wanted = Math.max(FEWEST_REQUESTS, Math.min(MOST_REQUESTS, Math.round(limit)));
    }
    this.#previous = round;
    this.#round = this.#newRound(timeMs);
  }

  /** Each phase answers with what to multiply the round's limit by. */
  #factorAfter(round: Round, timeMs: number, alwaysSending: boolean): number {
    const previous = this.#previous;
    const share = round.goodput / this.#bestGoodput;
    this.#bestGoodput = Math.max(this.#bestGoodput, round.goodput);
    const saturated = alwaysSending && round.requestMs > SLOW_REQUEST_MS / 2;
    if (saturated) return GENTLE_CUT;
    if (!previous) return round.requestMs > SLOW_REQUEST_MS ? GENTLE_RAISE : 2;
    if (round.limit > previous.limit) return this.#probe(round, previous, share, timeMs);
    const narrowed = share < 1 / 2 && sizeRatio(round, previous) > CHANGED && round.requestMs > 2 * previous.requestMs;
    return narrowed ? this.#backOff(round, share) : this.#hold(round, share, timeMs);
  }

  #probe(round: Round, previous: Round, share: number, timeMs: number): number {
    const raise = round.limit / previous.limit;
    const gain = round.goodput / previous.goodput;
    // Smaller files than before lower the goodput of the same number of requests, so they prove nothing against more.
    const sizes = Math.min(1, sizeRatio(round, previous));
    this.#probedMs = timeMs;
    if (gain > 1 + Math.max(NOISE, LEAST_RETURN * (sizes * raise - 1))) return Math.min(2, gain ** 2);
    if (sizes < CHANGED && share < CHANGED) return 2;
    // This is all that the link carries now. Quick requests keep some to spare, which holding sheds if it can.
    this.#bestGoodput = Math.max(round.goodput, previous.goodput);
    const spare = round.requestMs > SLOW_REQUEST_MS ? 1 : 1 + LEAST_RETURN;
    return Math.max(1, Math.min(gain * spare, raise)) / raise;
  }

  #hold({ limit, requestMs }: Round, share: number, timeMs: number): number {
    // At the floor nothing else would show that the link has widened.
    const isDue = limit === FEWEST_REQUESTS && timeMs - this.#probedMs > PROBE_AFTER_REQUESTS * requestMs;
    if (isDue || share < CHANGED || share > 1 / CHANGED) return GENTLE_RAISE;
    if (share < FULL) return 1 / share;
    return requestMs > SLOW_REQUEST_MS ? GENTLE_CUT ** 2 : GENTLE_CUT;
  }

  #backOff({ goodput }: Round, share: number): number {
    this.#bestGoodput = goodput;
    return 2 * share;
  }

  #newRound(startMs: number): Round {
    return { startMs, limit: this.limit, count: 0, bytes: 0, goodput: 0, requestMs: 0 };
  }
}

function sizeRatio(round: Round, previous: Round): number {
  return round.bytes / round.count / (previous.bytes / previous.count) || 1;
}
