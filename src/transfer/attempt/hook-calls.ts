import { TransferError } from '../errors.js';
import type { ResolvedOptions } from '../transport.js';
import { STEP_PATIENCE } from './watchdog.js';

/** After this long, a function of the application is waiting rather than working. */
const SLOW_MS = 5000;

interface Call {
  name: string;
  startMs: number;
  /** What it may take. */
  limitMs: number;
  reject(error: TransferError): void;
}

/** The application's functions that an attempt is waiting for. One that never answers must not hang the queue. */
export class HookCalls {
  readonly #calls = new Set<Call>();
  readonly #stallMs: number;

  constructor({ stallTimeout }: ResolvedOptions) {
    this.#stallMs = stallTimeout * 1000 || Infinity;
  }

  /** Whether one has taken so long that the attempt should let another have its slot. */
  get slow(): boolean {
    const sinceMs = performance.now() - Math.min(SLOW_MS, this.#stallMs);
    return [...this.#calls].some(({ startMs }) => startMs < sinceMs);
  }

  /** Settles as `answer` does, or rejects when that takes too long. Work that may rightly take hours is `unlimited`. */
  watch<Value>(name: string, answer: Promise<Value>, unlimited = false): Promise<Value> {
    return new Promise((resolve, reject) => {
      const limitMs = unlimited ? Infinity : STEP_PATIENCE * this.#stallMs;
      const call = { name, startMs: performance.now(), limitMs, reject };
      this.#calls.add(call);
      answer.finally(() => this.#calls.delete(call)).then(resolve, reject);
    });
  }

  rejectOverdue(): void {
    for (const call of this.#calls) {
      if (performance.now() - call.startMs <= call.limitMs) continue;
      this.#calls.delete(call);
      const detail = `"${call.name}" did not answer within ${call.limitMs / 1000} s.`;
      // Asking a check again would only wait again. The other functions usually wait for a server.
      const retryable = call.name !== 'validate';
      call.reject(new TransferError('timeout', 'errorConfig', { values: { detail }, retryable }));
    }
  }
}
