import { TransferError } from '../../transfer/errors.js';

const KEYS = {
  damaged: 'errorMetadata',
  format: 'errorMetadataFormat',
  track: 'errorMetadataTrack',
  size: 'errorMetadataSize',
} as const;

/** Why a file cannot be cleaned. The readers throw a `RangeError` for damage, as a `DataView` does. */
export function refusal(reason: keyof typeof KEYS, cause?: unknown): TransferError {
  return new TransferError('type', KEYS[reason], { cause });
}
