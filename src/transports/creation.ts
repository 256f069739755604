import { Attempt } from '../queue/attempt.js';

/** How long a cancelled upload's creation may still take. */
const GRACE_MS = 5000;

/**
 * Runs the request that makes an upload on the server. A pause or cancel does not cut it off, because only its reply
 * tells what there is to remove. `create` is given an attempt of its own for that.
 */
export async function createUpload<Checkpoint>(
  attempt: Attempt<Checkpoint>,
  create: (lingering: Attempt<Checkpoint>) => Promise<Checkpoint>,
): Promise<Checkpoint> {
  const { upload, options, queue, signal, watchdog } = attempt;
  signal.throwIfAborted();
  const lingering = new Attempt<Checkpoint>(upload, options, queue);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const giveUpSoon = (): void => void (timer = setTimeout(() => lingering.abort(), GRACE_MS));
  signal.addEventListener('abort', giveUpSoon);
  const answered = watchdog.expectReply();
  try {
    const checkpoint = await create(lingering);
    if (signal.aborted) queue.discard(lingering, checkpoint).catch(() => {});
    signal.throwIfAborted();
    return checkpoint;
  } finally {
    answered();
    clearTimeout(timer);
    signal.removeEventListener('abort', giveUpSoon);
  }
}
