import type { Status } from './lifecycle.js';
import type { TransferResponse } from './response.js';

/** The promise behind `finished`. */
export class Outcome {
  readonly promise: Promise<TransferResponse>;
  #resolve!: (response: TransferResponse) => void;
  #reject!: (reason: Error) => void;

  constructor(status: Status) {
    this.promise = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    // Nobody has to read it, so a failure must not become an unhandled rejection.
    this.promise.catch(() => {});
    this.settle(status);
  }

  /** Does nothing unless the status is an outcome. */
  settle(status: Status): void {
    if (status.kind === 'done') this.#resolve(status.response);
    if (status.kind === 'failed') this.#reject(status.error);
    if (status.kind === 'cancelled') this.#reject(new DOMException('The transfer was cancelled.', 'AbortError'));
  }
}
