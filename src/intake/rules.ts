import type { Owners } from '../queue/owners.js';
import { TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { sumOver, type Owner } from '../transfer/owner.js';
import type { ResolvedOptions } from '../transfer/transport.js';
import { acceptList, accepts } from './accept.js';

export function tooManyError(count: number): TransferError {
  return new TransferError('too-many', 'errorTooMany', { values: { count } });
}

/** The rule of type or size that a file breaks, if any. Type is judged before `transform`, and size after it. */
export function brokenRule(
  upload: ManagedTransfer,
  { accept, minSize, maxSize, transform }: ResolvedOptions,
  size: number | null = transform && upload.file && !upload.original ? null : upload.size,
): TransferError | undefined {
  const { name, type } = upload.original?.file ?? upload;
  if (accept && !accepts(accept, name, type)) {
    return new TransferError('type', 'errorType', { values: { accept: acceptList(accept).join(', ') } });
  }
  if (size === null) return;
  if (size > maxSize!) return new TransferError('too-large', 'errorTooLarge', { values: { size: maxSize } });
  if (size < minSize!) return new TransferError('too-small', 'errorTooSmall', { values: { size: minSize } });
}

/** The error for one more file of this owner, if it has `maxFiles` already. */
export function crowdingError(
  owners: Pick<Owners, 'optionsOf' | 'answeredBy'>,
  owner: Owner,
): TransferError | undefined {
  const { maxFiles } = owners.optionsOf(owner);
  if (maxFiles && sumOver(owners.answeredBy(owner), ({ occupied }) => occupied) >= maxFiles)
    return tooManyError(maxFiles);
}
