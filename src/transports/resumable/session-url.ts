import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Transfer } from '../../transfer/transfer.js';
import { GONE } from '../replies/protocol-error.js';

/** Such a URL is a credential, so it is kept in memory and not in the checkpoint. */
const urls = new WeakMap<Transfer, string>();

/**
 * The endpoint, where that may itself be an upload session. A function that opens one is asked once for each file, and
 * again only when the server turns its URL down.
 */
export async function withSessionUrl(
  attempt: RunningAttempt,
  send: (url: string) => Promise<TransferResponse>,
): Promise<TransferResponse> {
  const { upload, options, checkpoint } = attempt;
  if (typeof options.endpoint !== 'function') return send(await attempt.endpoint());
  const kept = checkpoint === undefined ? undefined : urls.get(upload);
  const url = kept ?? (await attempt.endpoint());
  urls.set(upload, url);
  try {
    return await send(url);
  } catch (error) {
    if (error instanceof TransferError && [400, 401, 403, ...GONE].includes(error.status!)) {
      urls.delete(upload);
      if (kept || upload.bytes.stored) error.retryable = error.status !== 400;
    }
    throw error;
  }
}

export function sessionUrlOf(upload: Transfer): string | undefined {
  return urls.get(upload);
}
