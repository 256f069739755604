import { checkReadable } from '../../transfer/attempt/check-readable.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { isPassingStatus, type TransferError } from '../../transfer/errors.js';
import type { LifecycleEvent, AttemptHistory } from '../../transfer/lifecycle.js';
import { backoffMs, isRetryable, retryAfterMs } from './retry-policy.js';

/** A tus server keeps the lock of a broken request until it notices the break, which can take minutes. */
const LOCK_PATIENCE_MS = 300_000;
const LONGEST_LOCK_POLL_MS = 4000;

/** Names a refusal of an attempt that began at the first byte, and sent the whole file or had pieces of it accepted. */
function costlyRefusal(
  { upload, options, deliveredBytes }: RunningAttempt,
  { code, status }: TransferError,
): string | undefined {
  const { stored, loaded } = upload.bytes;
  const wasCostly = stored <= deliveredBytes && (deliveredBytes || loaded >= upload.size!);
  const isByChance = isPassingStatus(status) || (options.checksum && code === 'checksum');
  return status && wasCostly && !isByChance ? `${code} ${status}` : undefined;
}

/** Finds the real cause of a failed attempt, and decides what follows it. */
export async function decideRetry(
  attempt: RunningAttempt,
  history: AttemptHistory,
  { error, byOwnPace }: { error: TransferError; byOwnPace: boolean },
  isReachable: () => Promise<boolean>,
): Promise<LifecycleEvent<never>> {
  const { upload, options } = attempt;
  try {
    // A file that changed on disk shows as a network fault, or in Firefox as a stall or an aborted read.
    if (!error.status) await checkReadable(upload);
    if (error.code === 'network' || error.code === 'timeout') {
      // Bytes that left although the probe never got through show that the probe is no guide.
      const probeMisleads = history.probeFailed && attempt.connected;
      if (!probeMisleads && error.retryable !== false && !(await isReachable())) return { type: 'disconnect' };
    }

    const { stored } = upload.bytes;
    const retries = stored > history.mostStored ? 0 : history.retries;
    const nowMs = performance.now();
    const lockedSinceMs = error.status === 423 && error.retryable ? (history.lockedSinceMs ?? nowMs) : undefined;
    const lockedMs = nowMs - (lockedSinceMs ?? -Infinity);
    const waitsOutLock = lockedMs < LOCK_PATIENCE_MS;
    const isFree = waitsOutLock || (byOwnPace && options.retries > 0);
    if (!isFree && retries >= options.retries) return { type: 'fail', error };
    // What a new signature or a fresh start has not cured once, it will not cure at the price of the whole file again.
    const refusal = waitsOutLock ? undefined : costlyRefusal(attempt, error);
    const mayHelp = isRetryable(error) && !(refusal && refusal === history.refusal);
    const wanted = (await attempt.ask('shouldRetry', options.shouldRetry, error, upload)) ?? mayHelp;
    if (!wanted) return { type: 'fail', error };

    const lockPollMs = waitsOutLock ? Math.min(LONGEST_LOCK_POLL_MS, lockedMs / 4) : 0;
    const delayMs = Math.max(retryAfterMs(error), backoffMs(retries, options.retryDelay * 1000), lockPollMs);
    return {
      type: 'back-off',
      history: {
        ...history,
        retries: isFree ? retries : retries + 1,
        mostStored: Math.max(stored, history.mostStored),
        lockedSinceMs,
        refusal,
        error,
      },
      retryAtMs: performance.now() + delayMs,
    };
  } catch (cause) {
    return { type: 'fail', error: cause as TransferError };
  }
}
