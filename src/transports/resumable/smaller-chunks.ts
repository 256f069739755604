import type { QueueResources } from '../../transfer/attempt/queue-resources.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';

const SMALLEST_BYTES = 200_000;

/** For each queue, the chunk size that each endpoint has turned out to take. */
const learned = new WeakMap<QueueResources, Map<unknown, number>>();

/**
 * Sends with the default chunk size, and halves it for as long as the server refuses the first chunk as too large. A size
 * that the page has set is kept.
 */
export async function withSmallerChunks(
  attempt: RunningAttempt,
  usualBytes: number,
  send: (chunkBytes: number) => Promise<TransferResponse>,
): Promise<TransferResponse> {
  const { options, upload, resources } = attempt;
  if (options.chunkSize) return send(options.chunkSize);
  const sizes = learned.get(resources) ?? new Map<unknown, number>();
  learned.set(resources, sizes);
  for (let chunkBytes = Math.min(usualBytes, sizes.get(options.endpoint) ?? Infinity); ;) {
    const deliveredBefore = attempt.deliveredBytes;
    try {
      return await send(chunkBytes);
    } catch (error) {
      const refused = error instanceof TransferError && error.code === 'too-large' && error.response;
      // A stream cannot be read again.
      const mayHelp = refused && attempt.launched && attempt.content.blob && attempt.deliveredBytes === deliveredBefore;
      const half = Math.ceil(Math.min(chunkBytes, upload.size ?? Infinity) / 2);
      if (!mayHelp || half < SMALLEST_BYTES) throw error;
      chunkBytes = half;
      attempt.rewind();
    } finally {
      if (attempt.deliveredBytes > deliveredBefore && chunkBytes < usualBytes) sizes.set(options.endpoint, chunkBytes);
    }
  }
}
