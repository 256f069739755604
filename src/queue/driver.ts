import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { TransferError } from '../transfer/errors.js';
import type { ManagedTransfer, SavedProgress } from '../transfer/managed-transfer.js';
import type { TransferResponse } from '../transfer/response.js';
import type { ResolvedOptions, TransferOptions } from '../transfer/transport.js';

/** What makes a queue one of uploads, or of downloads. */
export interface Driver {
  readonly direction: 'upload' | 'download';
  /** Makes one attempt at a transfer. */
  send(attempt: RunningAttempt): Promise<TransferResponse>;
  /** Removes what a transfer left behind. Nobody waits for it. */
  discard(transfer: ManagedTransfer, saved: SavedProgress | undefined): Promise<unknown> | undefined;
  /** After a transfer met a network fault: whether the network works. */
  isReachable(transfer: ManagedTransfer): Promise<boolean>;
  /** Whether these options say where requests go. An owner whose options do not borrows another's. */
  hasDestination(options: TransferOptions): boolean;
  /** What follows from these options, whatever else was set. */
  impliedBy?(options: ResolvedOptions): Partial<ResolvedOptions> | undefined;
  /** The rule that a cancelled transfer would break by coming back. */
  refusalOfRetry?(transfer: ManagedTransfer): TransferError | undefined;
  /** Deletes a finished file from the server, and then its row. */
  delete?(transfer: ManagedTransfer): Promise<void>;
  /** Called once a round of changes to the options is through. */
  configured?(): void;
  /** Opens the file of a restored row from its stored handle. Returns whether it has one. */
  reopen?(transfer: ManagedTransfer): boolean;
}
