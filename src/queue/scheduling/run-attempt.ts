import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { toTransferError, type TransferError } from '../../transfer/errors.js';
import type { LifecycleEvent, AttemptHistory } from '../../transfer/lifecycle.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Sender } from '../sender.js';
import { decideRetry } from './decide-retry.js';

/** Lets the sender make an attempt that has begun, and gives the event that ends it. `failed` says whether the queue's pace is to blame. */
export async function runAttempt(
  attempt: RunningAttempt,
  history: AttemptHistory,
  sender: Sender,
  failed: (error: TransferError) => boolean,
): Promise<LifecycleEvent<never> | undefined> {
  const { upload, options, signal } = attempt;
  try {
    const response = await new Promise<TransferResponse>((resolve, reject) => {
      if (options.problem) throw options.problem;
      // A hook or a transport that ignores its signal must not hang the queue.
      signal.addEventListener('abort', () => reject(signal.reason as Error));
      sender.send(attempt).then(resolve, reject);
    });
    return { type: 'succeed', response };
  } catch (thrown) {
    if (upload.attempt !== attempt) return;
    attempt.abort();
    const error = toTransferError(thrown, 'The transport');
    return decideRetry(attempt, history, { error, byOwnPace: failed(error) }, () => sender.isReachable(upload));
  }
}
