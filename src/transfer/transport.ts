import type { TransferError } from './errors.js';
import type { Settings } from './options/settings.js';
import type { FieldValues, HeaderValues } from './options/values.js';
import type { TransferResponse } from './response.js';
import type { Transfer } from './transfer.js';

// These types name each other, so they share a file.

/** The settings of a queue. The element has each as a property, and those marked so as a kebab-case attribute. */
export interface TransferOptions extends Settings {
  /** A protocol of your own, used instead of `protocol`. */
  transport?: Transport;
}

type Defaulted = 'protocol' | 'concurrency' | 'retries' | 'retryDelay' | 'stallTimeout' | 'chunkFormat';
type Sizes = 'minSize' | 'maxSize' | 'chunkSize' | 'maxSpeed' | 'gatherLimit' | 'maxRequestSize' | 'maxTotalSize';

/** Options after checking: defaults are filled in and sizes are bytes. */
export type ResolvedOptions = Omit<TransferOptions, Defaulted | Sizes> &
  Required<Pick<TransferOptions, Defaulted>> &
  Partial<Record<Sizes, number>> & {
    /** The first value that could not be read. Files fail with it, and stay in the list. */
    problem?: TransferError;
    /** Files are held until their form is sent, and go in its request. */
    forForm?: true;
  };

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

/** One try at sending a file: all that a transport is given, and all that it reports to. */
export interface Attempt<Checkpoint = unknown> {
  readonly upload: Transfer;
  readonly options: ResolvedOptions;
  /** Aborts when the attempt is over, for whatever reason. Pass it to every request. */
  readonly signal: AbortSignal;
  /** The whole of what to send. */
  readonly body: Blob;
  /** What an earlier attempt saved. */
  readonly checkpoint: Checkpoint | undefined;
  /** Saves what a later attempt needs to go on, and with `persist` a later page. `undefined` starts the file afresh. */
  save(checkpoint: Checkpoint | undefined): void;
  /** Says how many of the file's bytes the server has, where it differs from what the delivered requests add up to. */
  confirm(bytes: number): void;
  /** A piece of the file, shorter at its end. */
  read(offset: number, length: number): Promise<Blob>;
  /** How large to make the next chunk: `preferred`, or without `chunkSize` less, so that several fit into a second of `maxSpeed`. */
  chunkBytes(preferred: number): number;
  /** The `endpoint` option's URL for this file. */
  endpoint(): Promise<string>;
  /** The `headers` option, asked afresh. */
  headers(): Promise<HeaderValues>;
  /** The `fields` option, asked afresh, with the file's own, and `relativePath` for a file from a folder. */
  fields(): Promise<FieldValues>;
  /** Shows the file as `preparing`, with a percent if one is known, until its first request starts. */
  prepare(percent?: number | null): void;
  /** Asks whether one more request may run beside the `inFlight` that this attempt has. The first always may. */
  claimSlot(inFlight: number): boolean;
  /** Starts metering a request that carries `bytes` of the file, as `wireBytes` if it is compressed. */
  track(bytes: number, wireBytes?: number): RequestReporter;
}

/** One request that carries bytes of a file. A transport reports to it, and it feeds the meters. */
export interface RequestReporter {
  /** How many of the file's own bytes the request carries. */
  readonly bytes: number;
  /** Set it while the server's own count is coming through `acknowledge()`: percent and speed then follow that. */
  watched: boolean;
  /** Bytes of the reply so far. */
  received: number;
  /** Reports that `loaded` bytes of a body of `total`, framing included, have been handed to the network. */
  report(loaded: number, total?: number, timeMs?: number): void;
  /** Reports that the server says it has `received` bytes of a body of `total`. */
  acknowledge(received: number, total?: number, timeMs?: number): void;
  /** Reports that `received` bytes of the reply have arrived. */
  reportReply(received: number): void;
  /** Ends the request. `delivered` says that the server took all of it. */
  end(delivered: boolean): void;
}

/** Another name for `RequestReporter`. */
export type Flight = RequestReporter;
