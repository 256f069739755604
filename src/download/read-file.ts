import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import { brokenError, giveUp, requestPart, type Checkpoint } from './request.js';

/**
 * The bytes of a reply that begins at `offset` of its file.
 *
 * A browser may read far ahead of a page that reads slowly, so slow reading does not spare the link. Under a speed
 * limit the reply is therefore given up for a series of short ranges, where there is a `checkpoint` to ask with.
 */
export async function* readFile(
  attempt: RunningAttempt,
  url: string,
  reply: Response,
  offset: number,
  checkpoint?: Checkpoint,
): AsyncGenerator<Uint8Array, void> {
  const nextEnd = (length: number): number =>
    Math.min(length, offset + Math.ceil(attempt.chunkBytes(Infinity) / attempt.resources.attemptCount()));
  let reader = reply.body?.getReader();
  /** Where the short range that is being read ends. */
  let rangeEnd: number | undefined;

  while (reader) {
    if (checkpoint && offset === (rangeEnd ?? offset)) {
      const end = nextEnd(checkpoint.length);
      if (end < checkpoint.length || (rangeEnd && offset < end)) {
        const part = await requestPart(attempt, url, offset, end, checkpoint).catch(() => undefined);
        if (part?.status === 206) {
          giveUp(reply);
          reply = part;
          reader = part.body!.getReader();
          rangeEnd = end < checkpoint.length ? end : undefined;
        } else {
          giveUp(part);
          if (rangeEnd) throw brokenError();
          // The first reply is still open, so a server without ranges or a link that works once loses nothing.
          checkpoint = undefined;
        }
      }
    }
    const { done, value } = await reader.read().catch((cause: unknown) => {
      throw brokenError(cause);
    });
    if (done) return;
    offset += value.length;
    // Reading a range to its end leaves its connection fit for the next.
    if (offset === rangeEnd) await reader.read().catch(() => {});
    yield value;
  }
}
