import type { TransferError } from './errors.js';
import type { FieldValues } from './options/values.js';
import type { Progress } from './progress.js';
import type { TransferResponse } from './response.js';

export type TransferState =
  | 'queued'
  | 'preparing'
  | 'sending'
  | 'waiting'
  | 'receiving'
  | 'paused'
  | 'offline'
  | 'retrying'
  | 'done'
  | 'failed'
  | 'cancelled';

export function isOutcome(state: TransferState): boolean {
  return state === 'done' || state === 'failed' || state === 'cancelled';
}

/** One file on its way. */
export interface Transfer {
  /** Unique, and the same for every try. */
  readonly id: string;
  name: string;
  /** The path inside a picked folder, with the name at its end; otherwise just the name. */
  path: string;
  /** The MIME type. */
  type: string;
  /** The size in bytes. `null` while a stream or a download has not shown it. */
  size: number | null;
  /** `null` for a download, for a body that a function makes, and after a reload until the file is chosen again. */
  file: File | null;
  /** Where this file goes, instead of its owner's `endpoint`. Setting it while the file is under way or done throws. */
  endpoint: string | undefined;
  /** This file's own fields, laid over its owner's. Setting them while the file is under way or done throws. */
  fields: FieldValues;
  /** The URL of a small picture, such as one from the server's reply. Once set, the row shows it in place of its own. */
  thumbnail: string | null | undefined;
  /** It is a row of `existing`: the server had it already. */
  readonly existing: boolean;
  /** What it gives a form, once it is finished or if it is an existing file. Otherwise `null`. */
  readonly value: string | null;
  readonly state: TransferState;
  /** When the state last changed, on the clock of `performance.now()`. */
  stateSinceMs: number;
  /** While `retrying`, when the next try is due, on the same clock. */
  retryAtMs: number | null;
  /** Current whenever it is read. */
  readonly progress: Progress;
  /** While `preparing`, the percent of that work, where it is known. */
  prepared: number | null;
  /** While `receiving`, the bytes of the reply so far. */
  readonly received: number;
  /** With the `checksum` option, the whole file's digest in hex, once it is known. */
  checksum: string | null;
  /** The server's last word: its success reply, or the reply that failed the upload. */
  response: TransferResponse | null;
  /** Why it failed, or why it is about to be tried again. */
  error: TransferError | null;
  /**
   * Resolves with the success reply; rejects with `error`, or with an `AbortError` when cancelled.
   * After `retry()` it is a new promise. Leaving it unread is fine.
   */
  readonly finished: Promise<TransferResponse>;
  /** Holds it back. A request that cannot be continued later is left to finish. */
  pause(): void;
  resume(): void;
  cancel(): void;
  /** Sends a failed or cancelled file again, or cuts short the wait of one that is retrying, offline or long unanswered. */
  retry(): void;
  /** Takes it off the list, and cancels it if it is unfinished. */
  remove(): void;
  /** Deletes a finished file through `deleteEndpoint`, and then removes it. Any other is only removed. */
  delete(): Promise<void>;
  /** Puts it at this place in the list, which is the order of sending and of the form's values. */
  move(index: number): void;
}

export type FileFacts = Pick<Transfer, 'name' | 'size'> & Partial<Pick<Transfer, 'path' | 'type'>>;
