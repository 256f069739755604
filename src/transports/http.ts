import type { AxiosRequestConfig } from 'axios';
import type { Attempt } from '../queue/attempt.js';
import { configError, evaluate, TransferError } from '../queue/errors.js';
import type { HeaderValues } from '../queue/options.js';
import type { TransferResponse } from '../queue/transport.js';
import { exchange } from './exchange.js';
import { replyError } from './server-message.js';
import { withQuery, type Query } from './url.js';

export interface HttpRequest {
  method: string;
  url: string;
  /** Added to the URL. */
  query?: Query;
  /** The protocol's headers. The application's own are added, and win. */
  headers?: HeaderValues;
  body?: Blob | FormData | string;
  /** How many of the file's own bytes the body carries. Such a request is metered, and judged by `isSuccess`. */
  bytes?: number;
}

/**
 * Sends one request of an attempt through axios, with the application's headers, credentials and instance.
 * Resolves with a success reply, and rejects with a `TransferError`.
 */
export async function sendRequest(attempt: Attempt, request: HttpRequest): Promise<TransferResponse> {
  const { options, upload } = attempt;
  const config = configFor(attempt, request, await attempt.headers());
  const { progressEndpoint } = options;
  // Without the poller the upload still works, by the browser's count.
  const poller = progressEndpoint && request.bytes ? await import('./progress-poller.js').catch(() => {}) : undefined;
  const flight = request.bytes === undefined ? undefined : attempt.track(request.bytes);
  let stopPolling;
  try {
    stopPolling = poller?.pollProgress(progressEndpoint!, config, flight!, options.axios);
    const { response, diverted } = await exchange(config, options.axios, flight);
    const verdict = flight && (await evaluate('isSuccess', options.isSuccess, response, upload));
    if (!(verdict ?? (response.status < 300 && !diverted))) {
      throw diverted ? new TransferError('http', 'errorRedirected', { response }) : replyError(response);
    }
    flight?.end(true);
    return response;
  } finally {
    stopPolling?.();
    flight?.end(false);
  }
}

function configFor({ options, signal, upload }: Attempt, request: HttpRequest, own: HeaderValues): AxiosRequestConfig {
  const { method, url, query, body, bytes } = request;
  // `false` keeps out the instance's default type: with JSON there, axios would turn a form into JSON.
  const headers: Record<string, string | false> = {
    accept: 'application/json, text/plain, */*',
    'content-type': false,
  };
  if (options.idempotencyKey && bytes !== undefined) headers['idempotency-key'] = `"${upload.id}"`;
  for (const [name, value] of Object.entries({ ...request.headers, ...own })) {
    if (value === undefined) continue;
    const text = String(value);
    // axios would silently drop what a header cannot carry.
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /[^\t -~\x80-\xff]/.test(text)) {
      throw configError(`"headers" has a character in "${name}" that a header cannot carry.`);
    }
    headers[name.toLowerCase()] = value !== null && text;
  }
  // Only the browser knows a form's boundary.
  if (body instanceof FormData) headers['content-type'] = false;
  return {
    method,
    url: withQuery(url, query),
    headers,
    data: body,
    signal,
    // An instance's timeout is a deadline for the whole exchange, and would end every long upload.
    timeout: 0,
    responseType: 'text',
    withCredentials: options.withCredentials || undefined,
    withXSRFToken: options.withXsrfToken || undefined,
    xsrfCookieName: options.xsrfCookieName,
    xsrfHeaderName: options.xsrfHeaderName,
  };
}
