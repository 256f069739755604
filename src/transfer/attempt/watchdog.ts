import { TransferError } from '../errors.js';
import type { ResolvedOptions } from '../transport.js';
import type { RequestCounts } from './request-progress.js';

/** A reply that only acknowledges a step may take this many times `stallTimeout`. */
export const STEP_PATIENCE = 4;

/** After this long without a sign of life, the person is told, and may try again. */
const OVERDUE_MS = 30_000;

/** When any request of this page last moved. Until then a new request may just be queued inside the browser. */
let lastActivityMs = 0;

/** Ends the silences of one attempt. It works from timestamps, so a late timer costs only time. */
export class Watchdog {
  /** When each open request that carries none of the file was sent. */
  readonly #controlRequests = new Set<{ sentMs: number }>();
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
    const request = { sentMs: performance.now() };
    this.#controlRequests.add(request);
    return () => this.#controlRequests.delete(request);
  }

  /** Whether a request in the middle of a file has stopped, given how long a healthy one may be silent. */
  isStalled(request: RequestCounts, patienceMs: number): boolean {
    // A chunk that is handed over still has its buffers to drain before the reply can come.
    return Math.max(request.silentMs, request.waitedMs / 2) > Math.min(patienceMs, this.#stallMs / 2);
  }

  /** How long all of these requests have waited for the server, if that is too long. Otherwise 0. */
  overdueMs(requests: RequestCounts[]): number {
    const idleMs = performance.now() - lastActivityMs;
    const waitedMs = Math.min(
      ...requests.map(({ waitedMs, unreportedMs }) => waitedMs || Math.min(unreportedMs, idleMs)),
    );
    return requests.length && waitedMs > OVERDUE_MS ? waitedMs : 0;
  }

  /** The error to abort with, if it is time. The reply to the file's last byte may take as long as the server likes. */
  timeoutError(requests: RequestCounts[], allSent: boolean): TransferError | undefined {
    if (requests.some((request) => request.silentMs > this.#stallMs))
      return new TransferError('timeout', 'errorStalled');
    const replyMs = this.#responseMs ?? (allSent ? Infinity : STEP_PATIENCE * this.#stallMs);
    const nowMs = performance.now();
    const waits = [...this.#controlRequests].map(({ sentMs }) => nowMs - Math.max(sentMs, lastActivityMs));
    if (Math.max(...waits, ...requests.map((request) => request.waitedMs)) > replyMs) {
      return new TransferError('timeout', 'errorTimeout');
    }
  }
}
