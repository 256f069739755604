import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { ManagedTransfer, SavedProgress } from '../transfer/managed-transfer.js';
import type { TransferResponse } from '../transfer/response.js';

/** Moves the bytes of a runner's transfers, up or down. */
export interface Sender {
  /** Makes one attempt at a transfer. */
  send(attempt: RunningAttempt): Promise<TransferResponse>;
  /** Removes what a transfer left behind. Nobody waits for it. */
  discard(transfer: ManagedTransfer, saved: SavedProgress | undefined): Promise<unknown> | undefined;
  /** After a transfer met a network fault: whether the network works. */
  isReachable(transfer: ManagedTransfer): Promise<boolean>;
}
