import type { StringKey } from '../locales/english.js';
import { Translator, type MessageValues } from '../locales/translator.js';
import { LoadError } from '../platform/on-demand.js';
import type { TransferResponse } from './response.js';

export type ErrorCode =
  | 'type'
  | 'too-large'
  | 'too-small'
  | 'too-many'
  | 'duplicate'
  | 'unreadable'
  | 'network'
  | 'timeout'
  | 'http'
  | 'checksum'
  | 'protocol'
  | 'config';

export interface ErrorDetails {
  /** Fills the message's placeholders. */
  values?: MessageValues;
  /** The reply that caused the error. */
  response?: TransferResponse;
  /** Whether another try may help. By default the code and status decide. */
  retryable?: boolean;
  cause?: unknown;
}

const translator = new Translator();

/** Why a transfer failed or a file was refused. */
export class TransferError extends Error {
  override readonly name = 'TransferError';
  /** The HTTP status, when a reply caused the error. */
  readonly status?: number;
  readonly response?: TransferResponse;
  readonly values?: MessageValues;
  retryable?: boolean;

  constructor(
    readonly code: ErrorCode,
    /** The entry of the string table that words this error. */
    readonly key: StringKey,
    details: ErrorDetails = {},
  ) {
    super(translator.text(key, details.values), { cause: details.cause });
    this.values = details.values;
    this.response = details.response;
    this.retryable = details.retryable;
    this.status = details.response?.status;
  }
}

export function configError(detail: string, cause?: unknown): TransferError {
  return new TransferError('config', 'errorConfig', { values: { detail }, cause });
}

export function networkError(cause?: unknown): TransferError {
  return new TransferError('network', 'errorNetwork', { cause });
}

export function unreadableError(cause?: unknown): TransferError {
  return new TransferError('unreadable', 'errorUnreadable', { cause });
}

/** Whether a status tells of a fault that may pass. Those from 520 up are what CDNs answer when they miss the origin. */
export function isPassingStatus(status: unknown): boolean {
  return /^(408|425|429|50[0234]|52[0-579]|530|59[89])$/.test(String(status));
}

/** Gives a code to whatever `thrower` threw: the application's own code, a file read or an on-demand import. */
export function toTransferError(thrown: unknown, thrower: string): TransferError {
  if (thrown instanceof TransferError) return thrown;
  if (thrown instanceof LoadError) return new TransferError('network', 'errorReload', { cause: thrown });
  // The application's own call, through axios, ky or fetch, may have met a passing fault.
  const { response: reply = thrown } = Object(thrown) as { response?: unknown };
  const { status, headers } = Object(reply) as Partial<TransferResponse>;
  if (isPassingStatus(status)) {
    const retryAfter = headers instanceof Headers ? headers.get('retry-after') : headers?.['retry-after'];
    const response = { status: status!, headers: { 'retry-after': retryAfter ?? '' }, body: null };
    return new TransferError('http', 'errorHttp', { response, values: { status }, cause: thrown });
  }
  const { name, message } = thrown instanceof Error ? thrown : new Error(String(thrown));
  if (name === 'NotReadableError' || name === 'NotFoundError') return unreadableError(thrown);
  // A failed fetch(), import() or axios call has no type of its own, only each engine's wording.
  if (
    /failed to fetch|network ?error|load failed|loading dynamically|module script failed|^timeout of/i.test(message)
  ) {
    return networkError(thrown);
  }
  return configError(`${thrower} failed: ${message}`, thrown);
}

/** Reads an option that is either a value or the application's function for it. */
export async function evaluate<Value, Arguments extends unknown[]>(
  name: string,
  option: Value | ((...input: Arguments) => Value | Promise<Value>),
  ...input: Arguments
): Promise<Value> {
  try {
    return typeof option === 'function' ? await (option as (...input: Arguments) => Value)(...input) : option;
  } catch (thrown) {
    throw toTransferError(thrown, `"${name}"`);
  }
}
