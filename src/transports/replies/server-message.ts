import { TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';

const LONGEST_MESSAGE = 300;

export function isWebPage({ headers, text = '' }: TransferResponse): boolean {
  return /html/i.test(headers['content-type'] ?? '') || /^\s*<(!doctype html|html)/i.test(text);
}

/** Whether the body was too large. PHP prints its warning about that before any script can set a status. */
export function isTooLarge({ status, text = '' }: TransferResponse): boolean {
  return status === 413 || /POST Content-Length of \d+ bytes exceeds/.test(text);
}

function fromJson(value: unknown): string | undefined {
  if (typeof value === 'string') return value.trim() || undefined;
  if (!value || typeof value !== 'object') return;
  const { detail, message, error, title } = value as Record<string, unknown>;
  return fromJson(detail) ?? fromJson(message) ?? fromJson(error) ?? fromJson(title);
}

/** The server's own words: a problem's `detail` or `title`, a JSON `message` or `error`, or short text. Never markup. */
function serverMessage({ body, headers }: TransferResponse): string | undefined {
  const message = fromJson(body);
  if (!message) return;
  if (typeof body !== 'string')
    return message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}…` : message;
  // PHP, Express and Django label a plain sentence as HTML too, so the text decides.
  const markup = /plain/i.test(headers['content-type'] ?? '') ? /^<(!doctype|html|\?xml)/i : /<[a-z!?/]/i;
  return message.length > LONGEST_MESSAGE || markup.test(message) ? undefined : message;
}

/** The error for a reply that is not a success. */
export function replyError(response: TransferResponse): TransferError {
  const { status } = response;
  const detail = serverMessage(response);
  const details = { response, values: { status, detail } };
  if (isTooLarge(response)) return new TransferError('too-large', 'errorRefusedSize', details);
  return new TransferError('http', detail ? 'errorOwn' : status < 300 ? 'errorRefused' : 'errorHttp', details);
}
