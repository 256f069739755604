import type { Requester } from '../../transfer/attempt/requester.js';
import { TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Transfer } from '../../transfer/transfer.js';
import { requestUrl } from '../http/request-url.js';
import type { HttpRequest, Reply } from '../http/request.js';
import { isWebPage } from './web-page.js';

const ID_KEY = /^(\w+_)?(id|uuid|key|location|url|path)$|[a-z](Id|Key|Url)$/;

/**
 * The error for a reply that came after a redirect, unless it is about the request that was made.
 *
 * A 301 or 302 turns a POST into a GET, and drops the file. A 307 or 308 keeps it, and a 303 follows its storing. The
 * browser does not say which it was, so the reply must.
 */
export async function redirectError(
  attempt: Requester,
  request: HttpRequest,
  reply: Reply,
): Promise<TransferError | undefined> {
  const { response } = reply;
  const { status, url = '', text = '' } = response;
  if (isWebPage(response)) return new TransferError('http', 'errorRedirected', { response });
  if (request.method.toUpperCase() !== 'POST' || request.bytes === undefined || status !== 200) return;
  if (namesOneThing(response, attempt.upload)) return;
  const sameResource = resourceOf(url) === resourceOf(requestUrl(attempt, request.url).href);
  if (!sameResource && /^\s*(\{\s*\})?\s*$/.test(text)) return;
  if (!isEmptyList(response.body) && !(await answersGetAlike(reply))) return;
  const detail = `"endpoint" redirects to ${url.split('?')[0]}, and the file was dropped on the way. Use that URL.`;
  return new TransferError('http', 'errorConfig', { response, values: { detail } });
}

function namesOneThing({ body }: TransferResponse, { name }: Transfer): boolean {
  if (typeof body !== 'object' || !body || Array.isArray(body)) return false;
  const entries = Object.entries(body);
  return (
    !entries.some(([, value]) => Array.isArray(value)) &&
    entries.some(([key, value]) => value === name || ID_KEY.test(key))
  );
}

function isEmptyList(body: unknown): boolean {
  return Array.isArray(body) && !body.length;
}

/** A URL without what servers redirect to tidy up. */
function resourceOf(url: string): string {
  return new URL(url).pathname.replace(/\/(index\.\w+)?$/, '').toLowerCase();
}

/** Whether a plain GET of the endpoint ends at the same URL with the same reply. If so, that is what the POST became. */
async function answersGetAlike(reply: Reply): Promise<boolean> {
  const { response } = reply;
  // Times and request ids differ from one reply to the next.
  const outline = ({ status, url, text = '' }: TransferResponse): string =>
    `${status} ${url} ${typeof response.body === 'string' ? text : text.replace(/[\da-f-]*\d[\da-f-]*/gi, '0')}`;
  const probe = await reply.getInstead?.().catch(() => undefined);
  return probe !== undefined && outline(probe) === outline(response);
}
