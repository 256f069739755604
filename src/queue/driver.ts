import type { TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import type { OptionRules } from './owners.js';
import type { RunnerSource } from './runner-loader.js';

/** What makes a queue one of uploads, or of downloads. */
export interface Driver extends OptionRules, RunnerSource {
  readonly direction: 'upload' | 'download';
  /** The rule that a cancelled transfer would break by coming back. */
  refusalOfRetry?(transfer: ManagedTransfer): TransferError | undefined;
  /** Deletes a finished file from the server, and then its row. */
  delete?(transfer: ManagedTransfer): Promise<void>;
  /** Called once a round of changes to the options is through. */
  configured?(): void;
  /** Opens the file of a restored row from its stored handle. Returns whether it has one. */
  reopen?(transfer: ManagedTransfer): boolean;
}
