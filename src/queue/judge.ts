import type { Attempt } from './attempt.js';
import { checkReadable } from './check-readable.js';
import { evaluate, type TransferError } from './errors.js';
import { isRetryable } from './retry-policy.js';

export type Verdict = [error: TransferError, next: 'failed' | 'retrying' | 'offline'];

/** Finds the real cause of a failed attempt, and what should follow it. */
export async function judge(
  attempt: Attempt,
  error: TransferError,
  isReachable: () => Promise<boolean>,
): Promise<Verdict> {
  const { upload, options } = attempt;
  try {
    // A file that changed on disk shows as a network fault, or in Firefox as a stall or an aborted read.
    if (!error.status) await checkReadable(upload);
  } catch (unreadable) {
    return [unreadable as TransferError, 'failed'];
  }
  if (error.code === 'network' || error.code === 'timeout') {
    // Bytes that left although the probe never got through show that the probe is no guide.
    const misled = upload.wokeBlind && attempt.connected;
    if (!misled && !(await isReachable())) return [error, 'offline'];
  }
  if (upload.stored > upload.mostStored) {
    upload.mostStored = upload.stored;
    upload.retries = 0;
  }
  if (upload.retries >= options.retries) return [error, 'failed'];
  try {
    const retry = (await evaluate('shouldRetry', options.shouldRetry, error, upload)) ?? isRetryable(error);
    return [error, retry ? 'retrying' : 'failed'];
  } catch (hookError) {
    return [hookError as TransferError, 'failed'];
  }
}
