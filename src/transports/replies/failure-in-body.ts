import type { TransferResponse } from '../../transfer/response.js';
import { jsonAfterWarnings, phpError } from './server-message.js';

const NO_ERROR = /^(0|ok|none|n\/a|null|false|success|no ?errors?)?$/i;
const FAILED = /^(error|fail(ed|ure)?|rejected|refused|denied)$/i;
const FAILING_TEXTS = [
  // PHP's code for a good upload is 0.
  /^\s*(error|failed)\s*:(?!\s*0\b)/i,
  /^\s*(<\?xml[^>]*>)?\s*<Error>/i,
  // A much-copied PHP script apologises so.
  /(^|[.>])\s*Sorry, (there was an error|your file)/,
];

/** Whether a reply's body says that the file was not stored, whatever its status. */
export function reportsFailure({ body, text = '' }: TransferResponse): boolean {
  if (typeof body !== 'string') return isFailure(body);
  if (phpError(text) || isFailure(jsonAfterWarnings(text))) return true;
  return FAILED.test(text.trim()) || FAILING_TEXTS.some((pattern) => pattern.test(text));
}

function isFailure(body: unknown): boolean {
  if (Array.isArray(body)) return body.length > 0 && body.every(isFailure);
  if (typeof body !== 'object' || !body) return body === false;
  const fields = Object.fromEntries(Object.entries(body).map(([key, value]) => [key.toLowerCase(), value as unknown]));
  const { error, errors, success, ok, issuccess, succeeded, status, result, files } = fields;
  if (hasContent(error) || (hasContent(errors) && success !== true)) return true;
  if ([success, ok, issuccess, succeeded].some(isNo)) return true;
  if ([status, result].some((word) => typeof word === 'string' && FAILED.test(word))) return true;
  // In the record of a stored file, these may mean something else.
  const isRecord = Boolean(fields.id ?? fields.url ?? success ?? ok);
  const hasErrorStatus = [status, fields.statuscode].some((code) => Number(code) >= 400 && Number(code) < 600);
  const hints = hasErrorStatus || status === false || result === false || hasContent(fields.errormessage);
  if (hints && !isRecord) return true;
  // blueimp's handler lists what it has stored.
  return Array.isArray(files) && (files.length ? isFailure(files) : Object.keys(fields).length === 1);
}

function isNo(flag: unknown): boolean {
  return flag === false || flag === 0 || flag === 'false' || flag === '0';
}

function hasContent(error: unknown): boolean {
  if (typeof error === 'string') return !NO_ERROR.test(error.trim());
  return typeof error === 'object' && error ? Object.values(error).some(hasContent) : Boolean(error);
}
