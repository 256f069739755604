import { TransferError } from './errors.js';
import type { Flight } from './flight.js';
import type { ResolvedOptions } from './options.js';

/** A reply that only acknowledges a step may take this many times `stallTimeout`. */
const STEP_PATIENCE = 4;

/** When any request of this page last moved. Until then a new request may just be queued inside the browser. */
let lastActivityMs = 0;

/** Ends the silences of one attempt. It works from timestamps, so a late timer costs only time. */
export class Watchdog {
  /** When each open request that carries none of the file was sent. */
  readonly #questions = new Set<{ askedMs: number }>();
  readonly #stallMs: number;
  readonly #responseMs?: number;

  constructor({ stallTimeout, responseTimeout }: ResolvedOptions) {
    this.#stallMs = stallTimeout * 1000 || Infinity;
    if (responseTimeout) this.#responseMs = responseTimeout * 1000;
  }

  noteActivity(): void {
    lastActivityMs = performance.now();
  }

  /** Watches a request that carries none of the file, until the returned function is called. */
  expectReply(): () => void {
    const question = { askedMs: performance.now() };
    this.#questions.add(question);
    return () => this.#questions.delete(question);
  }

  /** Whether a request in the middle of a file has stopped, given how long a healthy one may be silent. */
  isStalled(flight: Flight, patienceMs: number): boolean {
    // A chunk that is handed over still has its buffers to drain before the reply can come.
    return Math.max(flight.silentMs, flight.waitedMs / 2) > Math.min(patienceMs, this.#stallMs / 2);
  }

  /** The error to abort with, if it is time. The reply to the file's last byte may take as long as the server likes. */
  verdict(flights: Flight[], allSent: boolean): TransferError | undefined {
    if (flights.some((flight) => flight.silentMs > this.#stallMs)) return new TransferError('timeout', 'errorStalled');
    const replyMs = this.#responseMs ?? (allSent ? Infinity : STEP_PATIENCE * this.#stallMs);
    const nowMs = performance.now();
    const waits = [...this.#questions].map(({ askedMs }) => nowMs - Math.max(askedMs, lastActivityMs));
    if (Math.max(...waits, ...flights.map((flight) => flight.waitedMs)) > replyMs) {
      return new TransferError('timeout', 'errorTimeout');
    }
  }
}
