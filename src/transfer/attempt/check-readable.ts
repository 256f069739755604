import { unreadableError } from '../errors.js';
import type { ManagedTransfer } from '../managed-transfer.js';

/** Reads the next byte that the server lacks, and rejects if the file has changed on disk or is gone. */
export async function checkReadable({ file, bytes, size }: ManagedTransfer): Promise<void> {
  const offset = Math.min(bytes.stored, size! - 1);
  try {
    // Older versions of jsdom, as in Jest, lack this method.
    await file?.slice(offset, offset + 1).arrayBuffer?.();
  } catch (cause) {
    throw unreadableError(cause);
  }
}
