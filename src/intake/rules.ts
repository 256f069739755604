import { TransferError } from '../queue/errors.js';
import type { ResolvedOptions } from '../queue/options.js';
import type { Transfer } from '../queue/transfer.js';
import { accepts } from './accept.js';

export function tooManyError(count: number): TransferError {
  return new TransferError('too-many', 'errorTooMany', { values: { count } });
}

/** The rule of type or size that a file breaks, if any. */
export function brokenRule(
  upload: Transfer,
  { accept, minSize, maxSize }: ResolvedOptions,
  size: number | null = upload.size,
): TransferError | undefined {
  if (accept && !accepts(accept, upload.name, upload.type)) {
    return new TransferError('type', 'errorType', { values: { accept } });
  }
  if (size === null) return;
  if (size > maxSize!) return new TransferError('too-large', 'errorTooLarge', { values: { size: maxSize } });
  if (size < minSize!) return new TransferError('too-small', 'errorTooSmall', { values: { size: minSize } });
}
