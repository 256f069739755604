import type { Engine } from '../queue/engine.js';
import type { Owners } from '../queue/owners.js';
import { TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { sumOver, type Owner } from '../transfer/owner.js';
import type { ResolvedOptions } from '../transfer/transport.js';
import { acceptInWords, accepts } from './accept.js';

export function tooManyError(count: number): TransferError {
  return new TransferError('too-many', 'errorTooMany', { values: { count } });
}

/** Whether a file may be exchanged for another before it is sent. */
export function changesFiles(options: ResolvedOptions): boolean {
  const { transform, imageMax, imageType, imageQuality, stripMetadata, crop } = options;
  return Boolean(transform ?? imageMax ?? imageType ?? stripMetadata ?? crop) || imageQuality !== undefined;
}

export function hasFileHooks(options: ResolvedOptions): boolean {
  return Boolean(options.validate ?? options.imageMin) || changesFiles(options);
}

/** The size that will be sent, if that is known yet. */
export function finalSizeOf(
  { file, original, size, name, type, state }: ManagedTransfer,
  options: ResolvedOptions,
): number | null {
  const mayChange =
    file &&
    !original &&
    state !== 'done' &&
    changesFiles(options) &&
    (options.transform ?? accepts('image/*', name, type));
  return mayChange ? null : size;
}

/** The rows that count for the rules about an owner's files as a whole. */
export function countedRows({ list, owners }: Pick<Engine, 'list' | 'owners'>, owner: Owner): ManagedTransfer[] {
  return list
    .ownedBy(owners.ownersOf(owner))
    .filter(({ state, error }) => state !== 'cancelled' && error?.key !== 'errorTotalSize');
}

export function bytesOfRows(rows: ManagedTransfer[], options: ResolvedOptions): number {
  return rows.reduce((bytes, row) => bytes + (finalSizeOf(row, options) ?? 0), 0);
}

export function totalSizeError(bytes: number, { maxTotalSize: size }: ResolvedOptions): TransferError | undefined {
  if (bytes > size!) return new TransferError('too-large', 'errorTotalSize', { values: { size } });
}

/** The rule of type or size that a file breaks, if any. Type is judged before `transform`, and size after it. */
export function brokenRule(
  upload: ManagedTransfer,
  options: ResolvedOptions,
  size: number | null = finalSizeOf(upload, options),
): TransferError | undefined {
  const { accept, minSize, maxSize } = options;
  const { name, type } = upload.original?.file ?? upload;
  if (accept && !accepts(accept, name, type)) {
    return new TransferError('type', 'errorType', { values: { accept: acceptInWords(accept) } });
  }
  if (size === null) return;
  if (size > maxSize!) return new TransferError('too-large', 'errorTooLarge', { values: { size: maxSize } });
  if (size < minSize!) return new TransferError('too-small', 'errorTooSmall', { values: { size: minSize } });
}

/** The error for one more file of this owner, if it has `maxFiles` already. */
export function crowdingError(
  owners: Pick<Owners, 'optionsOf' | 'ownersOf'>,
  { owner, replaces }: Pick<ManagedTransfer, 'owner' | 'replaces'>,
): TransferError | undefined {
  const { maxFiles } = owners.optionsOf(owner);
  if (maxFiles && !replaces && sumOver(owners.ownersOf(owner), ({ occupied }) => occupied) >= maxFiles)
    return tooManyError(maxFiles);
}
