import { TransferError } from '../queue/errors.js';
import type { ResolvedOptions } from '../queue/options.js';
import type { Transfer } from '../queue/transfer.js';
import { acceptList, accepts } from './accept.js';

export function tooManyError(count: number): TransferError {
  return new TransferError('too-many', 'errorTooMany', { values: { count } });
}

/** The rule of type or size that a file breaks, if any. Type is judged before `transform`, and size after it. */
export function brokenRule(
  upload: Transfer,
  { accept, minSize, maxSize, transform }: ResolvedOptions,
  size: number | null = transform && upload.file && !upload.picked ? null : upload.size,
): TransferError | undefined {
  const { name, type } = upload.picked ?? upload;
  if (accept && !accepts(accept, name, type)) {
    return new TransferError('type', 'errorType', { values: { accept: acceptList(accept).join(', ') } });
  }
  if (size === null) return;
  if (size > maxSize!) return new TransferError('too-large', 'errorTooLarge', { values: { size: maxSize } });
  if (size < minSize!) return new TransferError('too-small', 'errorTooSmall', { values: { size: minSize } });
}
