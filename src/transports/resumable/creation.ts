import { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import type { Transport } from '../../transfer/transport.js';

/** How long a cancelled upload's creation may still take. */
const GRACE_MS = 5000;

/**
 * Runs the request that makes an upload on the server. A pause or cancel does not cut it off, because only its reply
 * tells what there is to remove. `create` is given an attempt of its own for that.
 */
export async function createUpload<Checkpoint>(
  attempt: RunningAttempt<Checkpoint>,
  create: (detached: RunningAttempt<Checkpoint>) => Promise<Checkpoint>,
  transport: Pick<Transport<Checkpoint>, 'discard'>,
): Promise<Checkpoint> {
  const { upload, options, resources, signal, watchdog } = attempt;
  signal.throwIfAborted();
  const detached = new RunningAttempt<Checkpoint>(upload, options, resources);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const giveUpSoon = (): void => void (timer = setTimeout(() => detached.abort(), GRACE_MS));
  signal.addEventListener('abort', giveUpSoon);
  const answered = watchdog.expectReply();
  try {
    const checkpoint = await create(detached);
    if (signal.aborted) transport.discard?.(detached, checkpoint).catch(() => {});
    signal.throwIfAborted();
    return checkpoint;
  } finally {
    answered();
    clearTimeout(timer);
    signal.removeEventListener('abort', giveUpSoon);
  }
}
