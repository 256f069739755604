import { TransferError, type ErrorDetails } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';

/** The server broke its protocol. `detail` tells whoever runs it how. */
export function protocolError(detail: string, details: ErrorDetails = {}): TransferError {
  return new TransferError('protocol', 'errorProtocol', { ...details, values: { detail } });
}

export function hiddenHeaderError(
  name: string,
  response: TransferResponse,
  remedy = 'Access-Control-Expose-Headers',
): TransferError {
  return protocolError(`the reply has no readable ${name}. Across origins, list it in ${remedy}.`, { response });
}

/** From a server that took the earlier requests of an upload, these mean that it no longer has it. */
export const GONE = [404, 410];

/** The server no longer has what it had acknowledged, so the next attempt starts afresh. */
export function lostUploadError(response?: TransferResponse): TransferError {
  return new TransferError('protocol', 'errorLost', { response, retryable: true });
}
