import type { TransferResponse } from '../../transfer/response.js';
import { jsonAfterWarnings, phpError } from './php-output.js';

/** A reply's text, if it is not JSON, or else its members by their lower-case names. */
interface Body {
  text: string;
  members: Record<string, unknown>;
}

interface Sign {
  /** It says that the request failed, and does not merely hint at it. */
  outright?: true;
  isIn(body: Body): unknown;
}

const NO_ERROR = /^(0|ok|none|n\/a|null|false|success|no ?errors?)?$/i;
const FAILED = /^\s*(error|fail(ed|ure)?|rejected|refused|denied)\s*$/i;

/** How a 2xx reply shows that nothing was stored. The table is closed: an API with other words sets `success-when`. */
const SIGNS: Sign[] = [
  {
    outright: true,
    isIn: ({ members: { success, ok, issuccess, succeeded } }) => [success, ok, issuccess, succeeded].some(isNo),
  },
  { outright: true, isIn: ({ text, members }) => [text, members.status, members.result].some(isWordOfFailure) },
  // PHP's code for a good upload is 0.
  { outright: true, isIn: ({ text }) => /^\s*(error|failed)\s*:(?!\s*0\b)/i.test(text) },
  // A much-copied PHP script apologises so.
  { outright: true, isIn: ({ text }) => /(^|[.>])\s*Sorry, (there was an error|your file)/.test(text) },
  { outright: true, isIn: ({ text }) => phpError(text) },
  { outright: true, isIn: ({ text }) => /^\s*(<\?xml[^>]*>)?\s*<Error>/i.test(text) },
  { isIn: ({ members: { error, errors, success } }) => hasContent(error) || (hasContent(errors) && success !== true) },
  {
    // In the record of a stored file, these may mean something else.
    isIn: ({ members: { status, statuscode, result, errormessage }, members }) =>
      !isRecord(members) &&
      ([status, statuscode].some((code) => Number(code) >= 400 && Number(code) < 600) ||
        [status, result].includes(false) ||
        hasContent(errormessage)),
  },
  {
    // blueimp's handler lists what it has stored.
    isIn: ({ members: { files, ...others } }) =>
      Array.isArray(files) && (files.length ? shows(SIGNS, files) : !Object.keys(others).length),
  },
];

/** Whether a reply's body shows that the file was not stored, whatever its status. With `outright`, hints do not count. */
export function reportsFailure({ body }: TransferResponse, outright = false): boolean {
  const signs = SIGNS.filter((sign) => sign.outright ?? !outright);
  if (typeof body !== 'string') return shows(signs, body);
  return signs.some((sign) => sign.isIn({ text: body, members: {} })) || shows(signs, jsonAfterWarnings(body));
}

/** Whether some JSON is about a thing that exists. */
export function isRecord(json: unknown): boolean {
  const { id, url, success, ok } = Object(json) as Body['members'];
  return Boolean(id ?? url ?? success ?? ok);
}

function shows(signs: Sign[], json: unknown): boolean {
  if (Array.isArray(json)) return json.length > 0 && json.every((item) => shows(signs, item));
  if (typeof json !== 'object' || !json) return json === false;
  const members = Object.fromEntries(Object.entries(json).map(([key, value]) => [key.toLowerCase(), value as unknown]));
  return signs.some((sign) => sign.isIn({ text: '', members }));
}

function isWordOfFailure(word: unknown): boolean {
  return typeof word === 'string' && FAILED.test(word);
}

function isNo(flag: unknown): boolean {
  return flag === false || flag === 0 || flag === 'false' || flag === '0';
}

function hasContent(error: unknown): boolean {
  if (typeof error === 'string') return !NO_ERROR.test(error.trim());
  return typeof error === 'object' && error ? Object.values(error).some(hasContent) : Boolean(error);
}
