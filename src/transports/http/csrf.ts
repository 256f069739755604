import type { Requester } from '../../transfer/attempt/requester.js';
import { configError } from '../../transfer/errors.js';
import { isCsrfName } from '../../transfer/options/destination.js';
import type { HeaderValues } from '../../transfer/options/values.js';
import { tokenField, tokenHeaders } from './page-tokens.js';
import { requestUrl } from './request-url.js';
import type { ProtocolRequest } from './request.js';

function isOwnOrigin(attempt: Requester, { url }: ProtocolRequest): boolean {
  return requestUrl(attempt, url).origin === document.location?.origin;
}

/** The page's tokens are for its own origin. One that the application has named may go further, if that is asked for too. */
function mayCarryToken(attempt: Requester, request: ProtocolRequest): boolean {
  const { noCsrf, xsrfCookieName, xsrfHeaderName, csrfField, withXsrfToken } = attempt.options;
  if (request.foreign || noCsrf || !globalThis.document) return false;
  if (!csrfField && (xsrfCookieName ?? xsrfHeaderName)) return false;
  return Boolean(csrfField && withXsrfToken) || isOwnOrigin(attempt, request);
}

/** Whether the application sends a token in its own way, which then wins. */
function hasOwnToken({ options }: Requester, request: ProtocolRequest, headers: HeaderValues): boolean {
  const { body, query = [], csrfField } = request.plain ?? request;
  const { common, ...instanceHeaders } = options.axios?.defaults.headers ?? {};
  const named = [...(body instanceof FormData ? body : query), ...Object.entries({ ...common, ...instanceHeaders })];
  return (
    named.some(([name]) => name !== csrfField && (isCsrfName(name) || name === options.csrfField)) ||
    Object.keys(headers).some((name) => isCsrfName(name) && /token/i.test(name))
  );
}

/** The headers that carry the page's tokens. `own` are the application's. */
export function csrfHeaders(attempt: Requester, request: ProtocolRequest, own: HeaderValues): HeaderValues {
  if (!mayCarryToken(attempt, request)) return {};
  const form = attempt.upload.owner.element?.form();
  const { csrfField } = attempt.options;
  const headers: HeaderValues = isOwnOrigin(attempt, request)
    ? tokenHeaders(form, csrfField)
    : { 'x-csrf-token': tokenField(form, csrfField)?.value };
  return hasOwnToken(attempt, request, own) ? { 'x-requested-with': headers['x-requested-with'] } : headers;
}

/** Adds the page's hidden field to a multipart body. It goes before the file, for a server that checks as it reads. */
export async function withCsrfField(attempt: Requester, request: ProtocolRequest): Promise<ProtocolRequest> {
  const { body } = request;
  const { csrfField } = attempt.options;
  if (request.csrfField || !mayCarryToken(attempt, request)) return request;
  const field = tokenField(attempt.upload.owner.element?.form(), csrfField);
  if (csrfField && !field) throw configError(`"csrf-field" is "${csrfField}", and the page has no such field.`);
  if (!field || !(body instanceof FormData)) return request;
  // A field that the application has named is its own choice as much as its headers are.
  if (csrfField ? body.has(csrfField) : hasOwnToken(attempt, request, await attempt.headers())) return request;
  const entries = [...body];
  const fileAt = entries.findIndex(([, value]) => typeof value !== 'string');
  entries.splice(fileAt < 0 ? entries.length : fileAt, 0, [field.name, field.value]);
  const withField = new FormData();
  for (const entry of entries) withField.append(...entry);
  return { ...request, body: withField, csrfField: field.name };
}
