import type { Attempt } from './attempt.js';
import type { ResolvedOptions } from './options.js';

export interface TransferResponse {
  status: number;
  /** Names are in lower case. */
  headers: Record<string, string>;
  /** The parsed JSON, or else the text. */
  body: unknown;
  /** The body as it came. */
  text?: string;
  /** The URL that answered, after any redirects. */
  url?: string;
  /** What the protocol calls the stored file: the tus URL or the S3 key. */
  reference?: string;
  /** Nothing was sent, because `alreadyUploaded` knew the file. */
  skipped?: boolean;
}

/**
 * A protocol: how one file gets to the server. Retry, metering and state stay in the queue.
 * A transport is resumable by saving a `Checkpoint`, which must be plain data without credentials.
 */
export interface Transport<Checkpoint = unknown> {
  /** Makes one attempt. Resolves with the server's success reply, and rejects with a `TransferError`. */
  send(attempt: Attempt<Checkpoint>): Promise<TransferResponse>;
  /**
   * Whether it can send a generated body as it is produced, through `attempt.read()`. `upload.size` may then be `null`
   * until the last piece has been read. Otherwise such a body is gathered first, and is `attempt.body`.
   */
  canStream?(options: ResolvedOptions, sizeKnown: boolean): boolean;
  /** Removes from the server what a cancelled upload left there. Called only when there is a checkpoint. */
  discard?(attempt: Attempt<Checkpoint>, checkpoint: Checkpoint): Promise<unknown>;
}
