import { ConcurrencyController, FEWEST_REQUESTS } from '../queue/scheduling/concurrency-controller.js';
import { RequestPacer } from '../queue/scheduling/request-pacer.js';
import { retryAfterMs } from '../queue/scheduling/retry-policy.js';
import type { ConcurrencySource, Scheduler } from '../queue/scheduling/scheduler.js';
import type { SlotPool } from '../queue/scheduling/slot-pool.js';
import { after } from '../queue/scheduling/waits.js';
import type { RequestProgress } from '../transfer/attempt/request-progress.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { lastOriginOf } from '../transports/http/connectivity.js';
import { hopProtocolOf } from '../transports/http/hop-protocols.js';

/** A browser has six connections to an HTTP/1.1 host, and the page needs one. */
const BROWSER_CONNECTIONS = 6;
/** A request that has a connection has reported progress by then. */
const REPORTED_WITHIN_MS = 250;
const REMEMBERED_BEATS = 80;
const NO_ANSWERS = { accepted: 0, refused: 0 };

/** Feeds a `ConcurrencyController` and a `RequestPacer` from a queue's requests, and from what the browser tells of its connections. */
export class AdaptiveConcurrency implements ConcurrencySource {
  readonly #controller = new ConcurrencyController();
  readonly #pacer = new RequestPacer();
  readonly #running: ReadonlyMap<ManagedTransfer, RunningAttempt>;
  readonly #slots: SlotPool;
  /** The files of one request share its refusal. */
  readonly #refusals = new WeakSet<object>();
  /** How many requests the server has accepted and refused, and the same as of each file's last refusal. */
  #answers = NO_ANSWERS;
  #answersAtRefusal = new WeakMap<ManagedTransfer, typeof NO_ANSWERS>();
  /** The end of the line of requests that wait for the pacer. */
  #lastTurn = Promise.resolve();
  /** The origins whose protocol is unknown, and where requests have been seen to wait for a connection. */
  readonly #queuingOrigins = new Set<string>();
  /** Whether any request had bytes left to hand over, at each of the last beats of the queue's timer. */
  #beats: { timeMs: number; sending: boolean }[] = [];

  constructor({ running, slots }: Pick<Scheduler, 'running' | 'slots'>) {
    this.#running = running;
    this.#slots = slots;
  }

  get limit(): number {
    const { limit } = this.#controller;
    if (limit <= FEWEST_REQUESTS) return limit;
    let bytes = 0;
    for (const { size, bytes: counts } of this.#running.keys()) bytes += (size ?? 0) - counts.loaded;
    // A single file asks for slots for its own chunks.
    return this.#controller.limitWith(this.#running.size > 1 ? bytes : 0);
  }

  get reach(): number {
    return this.#controller.reach;
  }

  delivered(request: RequestProgress, upload: ManagedTransfer): void {
    const controller = this.#controller;
    const { startMs, bytes, linkBytes, watched } = request;
    this.#answers = { ...this.#answers, accepted: this.#answers.accepted + 1 };
    this.#pacer.accepted(performance.now());
    const beats = this.#beats.filter(({ timeMs }) => timeMs > startMs);
    const alwaysSending = beats.filter(({ sending }) => sending).length > 0.85 * beats.length;
    // Polls for the server's count need a connection too.
    const connections = BROWSER_CONNECTIONS - (watched ? 2 : 1);
    const origin = lastOriginOf(upload);
    // Of a transport that makes its own requests, nothing tells how many connections it has.
    controller.capConnections(!origin ? FEWEST_REQUESTS : this.#mayMultiplex(origin) ? Infinity : connections);
    controller.delivered({ startMs, bytes, linkBytes, alwaysSending }, performance.now(), !this.#slots.hasSpare);
  }

  tick(): void {
    const sending = [...this.#running.values()].some(({ launched, awaitingReply }) => launched && !awaitingReply);
    this.#beats = [...this.#beats.slice(-REMEMBERED_BEATS), { timeMs: performance.now(), sending }];
  }

  turn(signal: AbortSignal): Promise<void> | undefined {
    if (!this.#pacer.active) return;
    return (this.#lastTurn = this.#lastTurn.then(async () => {
      for (let waitMs; !signal.aborted && (waitMs = this.#pacer.admit(performance.now()));) {
        await new Promise<void>((resolve) => after(waitMs, resolve));
      }
    }));
  }

  failed(error: TransferError, upload: ManagedTransfer): boolean {
    const { status, response } = error;
    if (!response || !(status === 429 || status === 503 || retryAfterMs(error))) return false;
    if (!this.#refusals.has(response)) this.#noteRefusal(response);
    // A file that is refused alone has a fault of its own, and when none gets through the server has.
    const { accepted, refused } = this.#answersAtRefusal.get(upload) ?? NO_ANSWERS;
    this.#answersAtRefusal.set(upload, this.#answers);
    return this.#answers.accepted > accepted && this.#answers.refused > refused + 1;
  }

  rest(): void {
    this.#controller.restart();
    this.#answers = NO_ANSWERS;
    this.#answersAtRefusal = new WeakMap();
  }

  /** Fewer requests at once come first. Only when those cannot be had is it the rate that is too high. */
  #noteRefusal(response: object): void {
    this.#refusals.add(response);
    this.#answers = { ...this.#answers, refused: this.#answers.refused + 1 };
    if (this.#controller.limit === 1 || this.#pacer.active) this.#pacer.refused(performance.now());
    this.#controller.refused(this.#slots.used);
  }

  #mayMultiplex(origin: string): boolean {
    // Node has no such limit.
    if (!globalThis.location) return true;
    const protocol = hopProtocolOf(origin);
    if (!protocol && this.#waitsForConnections()) this.#queuingOrigins.add(origin);
    return protocol ? !protocol.startsWith('http/1') : !this.#queuingOrigins.has(origin);
  }

  /** Whether no more requests are under way than HTTP/1.1 allows, while others have long been waiting to begin. */
  #waitsForConnections(): boolean {
    const launched = [...this.#running.values()].filter((attempt) => attempt.launched);
    const waiting = launched.filter(({ connected }) => !connected);
    const underWay = launched.length - waiting.length;
    const overdue = waiting.filter(({ startMs }) => performance.now() - startMs > REPORTED_WITHIN_MS);
    return overdue.length > 1 && underWay > 1 && underWay <= BROWSER_CONNECTIONS;
  }
}
