import { isRetryable } from '../../queue/scheduling/retry-policy.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Transfer } from '../../transfer/transfer.js';

/** These are about the person or the server as a whole, so starting afresh would only lose what was sent. */
const NOT_ABOUT_THE_UPLOAD = [401, 408, 419, 429, 502, 503, 504];

/** The place at which an upload keeps being refused. */
interface Wall {
  storedBytes: number;
  status?: number;
  /** The person has pressed Retry since the first refusal here. */
  retried?: boolean;
  /** That was refused too. */
  confirmed?: boolean;
}

const walls = new WeakMap<Transfer, Wall>();

export function isAutomaticRetry({ history }: RunningAttempt): boolean {
  return Boolean(history?.retries || history?.lockedSinceMs);
}

function isAboutTheUpload({ code, status }: TransferError): boolean {
  return !/^(network|timeout|unreadable)$/.test(code) && !NOT_ABOUT_THE_UPLOAD.includes(status!);
}

/**
 * Keeps Retry from running into the same wall for ever. The first goes on where the upload was. If that is refused too, the
 * upload starts afresh: at once, or with the next Retry where the refusal may pass.
 */
export function withFreshStart<Checkpoint>(
  send: (attempt: RunningAttempt<Checkpoint>) => Promise<TransferResponse>,
): (attempt: RunningAttempt<Checkpoint>) => Promise<TransferResponse> {
  return async (attempt) => {
    const { upload } = attempt;
    const wallAhead = (): Wall | undefined => {
      const wall = walls.get(upload);
      return upload.saved && wall?.storedBytes === upload.bytes.stored ? wall : undefined;
    };
    const startAfresh = (): void => {
      walls.delete(upload);
      attempt.abandon();
    };
    const retriedWall = isAutomaticRetry(attempt) ? undefined : wallAhead();
    if (retriedWall?.confirmed) startAfresh();
    else if (retriedWall) retriedWall.retried = true;
    try {
      return await send(attempt);
    } catch (error) {
      if (attempt.signal.aborted || !(error instanceof TransferError) || !isAboutTheUpload(error)) throw error;
      const { status } = error;
      const wall = wallAhead();
      if (!wall) walls.set(upload, { status, storedBytes: upload.bytes.stored });
      else if (wall.retried) {
        wall.confirmed = true;
        // Signing in again may cure a 403.
        if (status && status === wall.status && status !== 403 && !isRetryable(error)) {
          startAfresh();
          error.retryable = true;
        }
      }
      throw error;
    }
  };
}
