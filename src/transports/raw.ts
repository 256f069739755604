import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { TransferError } from '../transfer/errors.js';
import type { HeaderValues } from '../transfer/options/values.js';
import type { Transport } from '../transfer/transport.js';
import { fieldEntries } from './http/fields.js';
import { requestUrl } from './http/request-url.js';
import { sendRequest } from './http/send-request.js';
import { refuseWebPage } from './replies/store-reply.js';

/** The headers that say what a bare body is: its type, and its name in the encoding of RFC 8187. */
export function describeBody({ upload }: RunningAttempt, disposition = 'attachment'): HeaderValues {
  const name = encodeURIComponent(upload.name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  // For servers that read only the plain parameter.
  const ascii = upload.name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]|["\\;%]/gu, '_');
  return {
    'Content-Type': upload.type,
    'Content-Disposition': `${disposition}; filename="${ascii}"; filename*=UTF-8''${name}`,
  };
}

/** A signature covers the URL's whole query, so nothing may be added to that. Supabase's is a plain `token`. */
function isSigned({ pathname, searchParams }: URL): boolean {
  if (pathname.includes('/object/upload/sign/')) return searchParams.has('token');
  return [...searchParams.keys()].some((name) => /(^|-)sig(nature)?$/i.test(name));
}

/** One request whose body is the file. */
export const raw: Transport = {
  async send(attempt: RunningAttempt) {
    const { options, body } = attempt;
    const url = await attempt.endpoint();
    const request = { method: options.method ?? 'PUT', url, body, bytes: body.size };
    const target = requestUrl(attempt, url);
    if (!isSigned(target)) {
      const query = fieldEntries(await attempt.fields());
      return sendRequest(attempt, { ...request, query, headers: describeBody(attempt) });
    }
    // A store keeps `Content-Disposition` with the object, and another origin's CORS rule need not allow it.
    const isOwn = target.origin === globalThis.location?.origin;
    const headers = isOwn ? describeBody(attempt, 'inline') : { 'Content-Type': attempt.upload.type };
    const response = await sendRequest(attempt, {
      ...request,
      headers,
      check: isOwn ? undefined : refuseWebPage,
    }).catch((error: TransferError) => {
      // An expired signature is a 403, and a function signs afresh for the next attempt.
      if (error.status === 403 && typeof options.endpoint === 'function') error.retryable = true;
      throw error;
    });
    return response.text ? response : { ...response, reference: target.origin + target.pathname };
  },
};
