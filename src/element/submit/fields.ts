import { hasFileHooks } from '../../intake/rules.js';
import type { TransferError } from '../../transfer/errors.js';
import { isInProgress } from '../../transfer/lifecycle.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { ResolvedOptions } from '../../transfer/transport.js';
import type { ExtensionHost } from '../extensions/extension.js';
import type { Submission } from './submission.js';

/** An uploader whose files go with a form. */
export interface Field {
  readonly host: ExtensionHost;
  /** The name that its files are sent under. */
  readonly name: string;
  readonly rows: ManagedTransfer[];
  /** The files that a submit would send now. */
  readonly ready: ManagedTransfer[];
  /** The marks of error that the page showed when the field first came. */
  readonly firstMarks: string[];
  /** Shows a button that does this, until the form is sent or reset. */
  offer(offer: Offer | undefined): void;
}

export type Offer = { action: 'resend'; run(): void } | { action: 'restore'; names: string[]; run(): void };

/** Those that are in a page. */
export const fields = new Set<Field>();

/** The request that each file is in, until the file has been settled. */
export const inFlight = new WeakMap<ManagedTransfer, Submission>();

/** The files that have been in a request whose outcome is known here. */
export const wasSent = new WeakSet<ManagedTransfer>();

/** The faults after which a file is still chosen, and goes with the next submit. */
export const resendable = new WeakSet<TransferError>();

/** Whether the file is one of the field's choice, prepared or not. */
export function isChosen(upload: ManagedTransfer): boolean {
  const { file, status } = upload;
  if (status.kind === 'failed') return resendable.has(status.error);
  return Boolean(file) && (isInProgress(status) || (inFlight.has(upload) && status.kind !== 'done'));
}

/** Whether the file has yet to be checked, scaled or stripped. An option that cannot be read may be one of those. */
export function needsPreparing(upload: ManagedTransfer, options: ResolvedOptions): boolean {
  return Boolean(options.problem) || (hasFileHooks(options) && !upload.original);
}

/** Whether the file may leave the page as it is. The size of what was made is judged at the end of its attempt. */
export function isReady(upload: ManagedTransfer, options: ResolvedOptions): boolean {
  const atRest = upload.status.kind === 'held' || upload.status.kind === 'failed';
  return isChosen(upload) && (inFlight.has(upload) || (atRest && !needsPreparing(upload, options)));
}
