import { TransferError } from '../queue/errors.js';
import type { ResolvedOptions } from '../queue/options.js';
import type { Transfer } from '../queue/transfer.js';
import { accepts } from './accept.js';

export function tooManyError(count: number): TransferError {
  return new TransferError('too-many', 'errorTooMany', { values: { count } });
}

/** The rule of type or size that a file breaks, if any. */
export function brokenRule(upload: Transfer, { accept, minSize, maxSize }: ResolvedOptions): TransferError | undefined {
  const { name, size } = upload;
  if (accept && !accepts(accept, name, upload.type)) {
    return new TransferError('type', 'errorType', { values: { accept } });
  }
  if (size > maxSize!) return new TransferError('too-large', 'errorTooLarge', { values: { size: maxSize } });
  if (size < minSize!) return new TransferError('too-small', 'errorTooSmall', { values: { size: minSize } });
}
