import { Problem } from './problem.js';
import { keepUpload, type Receipt, type Upload } from './upload.js';

const REMEMBERED_KEYS = 10_000;

/**
 * Stores one file for each `Idempotency-Key`. A key is taken only when a file has arrived whole, so a failed attempt
 * never blocks its retry, and of two attempts that overlap the first to finish wins.
 */
export class IdempotencyLedger {
  readonly #receipts = new Map<string, Receipt>();

  keepOnce(key: string, upload: Upload): Receipt {
    const earlier = this.#receipts.get(key);
    if (earlier) {
      if (earlier.sha256 === upload.draft.sha256 && earlier.name === upload.name) return earlier;
      throw new Problem(422, 'This Idempotency-Key was already used for a different file.');
    }

    const receipt = keepUpload(upload);
    this.#receipts.set(key, receipt);
    const [oldestKey = key] = this.#receipts.keys();
    if (this.#receipts.size > REMEMBERED_KEYS) this.#receipts.delete(oldestKey);
    return receipt;
  }
}
