import { isRetryable } from '../../queue/scheduling/retry-policy.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Transfer } from '../../transfer/transfer.js';

/** These are about the person or the server as a whole, so starting afresh would only lose what was sent. */
const NOT_ABOUT_THE_UPLOAD = [401, 408, 419, 429, 502, 503, 504];

/** How each transfer was last refused, how much was stored then, and how often Retry has been pressed since. */
const refusals = new WeakMap<Transfer, { status: number; storedBytes: number; retriesByHand: number }>();

/**
 * Keeps Retry from running into the same wall for ever. The first goes on where the upload was. If that is refused in the same
 * way, the upload starts afresh: at once, or with the next Retry where the refusal may pass.
 */
export function withFreshStart<Checkpoint>(
  send: (attempt: RunningAttempt<Checkpoint>) => Promise<TransferResponse>,
): (attempt: RunningAttempt<Checkpoint>) => Promise<TransferResponse> {
  return async (attempt) => {
    const { upload } = attempt;
    const startAfresh = (): void => {
      refusals.delete(upload);
      attempt.abandon();
    };
    const last = refusals.get(upload);
    const isStuck = (): boolean => upload.saved !== undefined && last?.storedBytes === upload.bytes.stored;
    if (last && !attempt.run?.retries && ++last.retriesByHand > 1 && isStuck()) startAfresh();
    try {
      return await send(attempt);
    } catch (error) {
      if (!(error instanceof TransferError) || !error.status || NOT_ABOUT_THE_UPLOAD.includes(error.status))
        throw error;
      const { status } = error;
      if (last?.status !== status || !isStuck() || !refusals.has(upload)) {
        refusals.set(upload, { status, storedBytes: upload.bytes.stored, retriesByHand: 0 });
      } else if (last.retriesByHand && status !== 403 && !isRetryable(error)) {
        startAfresh();
        error.retryable = true;
      }
      throw error;
    }
  };
}
