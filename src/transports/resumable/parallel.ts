import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { TransferError } from '../../transfer/errors.js';
import type { MaybePromise } from '../../transfer/options/values.js';

/** Requests that start together also end together, and the link then idles while all wait for their replies. */
const STAGGER_MS = 400;
const STAGGER_STEP_MS = 25;

export interface Parallelism {
  /** The most requests at once. The queue's spare slots limit them too. */
  most: number;
  /** Starts each of the first requests only once the one before has been handed over, or has had a head start. */
  staggered?: boolean;
}

/**
 * Sends pieces side by side. `next` is called whenever there is room. It reads the next piece and gives the function that
 * sends it, or nothing when none is left. Pieces are so read one at a time, in order.
 */
export async function sendInParallel(
  attempt: RunningAttempt,
  { most, staggered }: Parallelism,
  next: () => MaybePromise<(() => Promise<unknown>) | undefined>,
): Promise<void> {
  const inFlight = new Set<Promise<unknown>>();
  let failure: Error | undefined;
  for (let started = 0; !failure; started++) {
    if (staggered && started && started < most) await giveHeadStart(attempt, inFlight);
    while (inFlight.size >= most || !attempt.claimSlot(inFlight.size)) await Promise.race(inFlight);
    const send = failure ? undefined : await next();
    if (!send) break;
    const sending: Promise<unknown> = send()
      .catch((error: Error) => (failure ??= error))
      .finally(() => inFlight.delete(sending));
    inFlight.add(sending);
  }
  // After a passing fault the other pieces are left to finish, so that it costs one piece alone.
  while (inFlight.size && !(failure instanceof TransferError && failure.code === 'protocol')) {
    attempt.resources.slots.hold(attempt, inFlight.size);
    await Promise.race(inFlight);
  }
  attempt.resources.slots.hold(attempt, 1);
  if (failure) throw failure;
}

async function giveHeadStart(attempt: RunningAttempt, inFlight: Set<Promise<unknown>>): Promise<void> {
  const untilMs = performance.now() + STAGGER_MS;
  do await Promise.race([...inFlight, new Promise((resolve) => setTimeout(resolve, STAGGER_STEP_MS))]);
  while (inFlight.size && !attempt.awaitingReply && !attempt.signal.aborted && performance.now() < untilMs);
}

/** How many chunks of this file may be in flight. What a function makes can only be read in order. */
export function chunksAtOnce({ upload, options }: RunningAttempt): number {
  return upload.file ? (options.parallelChunks ?? 1) : 1;
}
