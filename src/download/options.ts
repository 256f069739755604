import type { MaybePromise } from '../transfer/options/values.js';
import type { Transfer } from '../transfer/transfer.js';
import type { TransferOptions } from '../transfer/transport.js';

export type Destination = WritableStream<Uint8Array> | FileSystemFileHandle;

/** The options of a queue that apply to downloads. */
export const downloadOptionNames = [
  'headers',
  'withCredentials',
  'manual',
  'concurrency',
  'retries',
  'retryDelay',
  'stallTimeout',
  'responseTimeout',
  'maxSpeed',
  'noUnloadWarning',
  'noWakeLock',
  'shouldRetry',
] as const;

export type DownloadQueueOptions = Pick<TransferOptions, (typeof downloadOptionNames)[number]>;

/** What belongs to one download. */
export interface DownloadTarget {
  /**
   * Where the bytes go. A function is called once the name is known, and again when the download must start over.
   * Without it they are gathered in a Blob, which is saved and is the response's `body`.
   */
  to?: Destination | ((download: Transfer) => MaybePromise<Destination>);
  /** The file's name, instead of the one from `Content-Disposition` or the URL. */
  name?: string;
  /** The name to use when the server gives none. */
  fallbackName?: string;
  /** `false` keeps a gathered Blob from being saved. @default true */
  save?: boolean;
}

export interface DownloadOptions extends Omit<DownloadQueueOptions, 'manual'>, DownloadTarget {
  /** The name of a shared queue to join. By default the download has a queue of its own. */
  queue?: string;
}
