import { TransferError } from '../../transfer/errors.js';
import type { HeaderValues } from '../../transfer/options/values.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { TransferOptions } from '../../transfer/transport.js';
import type { Fingerprint } from '../fingerprint.js';

/** Of stored jobs, and of the messages between pages and hosts. Two releases work together only if they share it. */
export const JOB_VERSION = 1;

/** What every page is told of a job. None of it changes. */
export interface JobFacts {
  id: string;
  name: string;
  path: string;
  type: string;
  size: number;
  /** Milliseconds since 1970. */
  addedAt: number;
  /** A digest that names the page and the field in which the file was added. */
  field: string;
  /** The origin that the file goes to. */
  origin: string;
  protocol: TransferOptions['protocol'];
  valueFrom?: string;
  /** The names of the headers whose values are not stored. */
  withheld: string[];
  /** Whether `headers` was a function. */
  asksForHeaders: boolean;
  /** The name of the hidden CSRF field that is among its fields. */
  tokenField?: string;
}

/** How far a job has come. Its host stores all of it at each change. */
export interface JobProgress {
  paused?: boolean;
  /** Bytes that the server has acknowledged. */
  stored: number;
  checkpoint?: unknown;
  /** Kept for a file without a copy. It covers every byte that may have left. */
  fingerprint?: Fingerprint;
  /** A request that cannot be continued was at or near its end, so the server may have the file. */
  mayHaveArrived?: boolean;
  outcome?: { response: TransferResponse } | { error: ErrorFacts };
}

/** One file that goes on across pages. Change its shape only with a new version. */
export interface Job extends JobProgress {
  version: typeof JOB_VERSION;
  id: string;
  queue: string;
  /** The worker or page that sends it, for as long as that holds its lock. */
  host: string;
  expiresAt: number;
  facts: JobFacts;
  /** The id of the transfer that it began as, which is its `Idempotency-Key`. */
  uploadId: string;
  /** Plain data only. */
  options: TransferOptions;
  /** The headers that carry the page's CSRF tokens. */
  tokens: HeaderValues;
  copy?: 'partial' | 'whole';
  /** Its page is still making the copy, and until then answers for the file itself. */
  draft?: boolean;
  /** A page has fired the event for its outcome. */
  told?: boolean;
}

/** A `TransferError` as data. */
export type ErrorFacts = Pick<TransferError, 'code' | 'key' | 'values' | 'response' | 'retryable'>;

export function describeError({ code, key, values, response, retryable }: TransferError): ErrorFacts {
  return { code, key, values, response, retryable };
}

export function reviveError({ code, key, ...details }: ErrorFacts): TransferError {
  return new TransferError(code, key, details);
}
