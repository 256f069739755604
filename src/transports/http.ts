import type { AxiosRequestConfig } from 'axios';
import type { Attempt } from '../queue/attempt.js';
import { configError, evaluate, TransferError } from '../queue/errors.js';
import type { HeaderValues, ResolvedOptions } from '../queue/options.js';
import type { TransferResponse } from '../queue/transport.js';
import { noteAnswer, noteRequest } from './connectivity.js';
import { exchange } from './exchange.js';
import { replyError } from './server-message.js';
import { originOf, withQuery, type Query } from './url.js';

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
  /** Tells this request from the file's others in its `Idempotency-Key`. */
  step?: string;
  /** It goes to someone else's server: without the application's headers, cookies, XSRF token and axios instance. */
  foreign?: boolean;
  /**
   * The protocol's own view of a reply, which comes before `isSuccess`. It throws to fail the request, and otherwise
   * says whether the server took the body. `undefined` leaves it to the usual rules.
   */
  check?(response: TransferResponse): boolean | undefined;
}

/**
 * Sends one request of an attempt through axios, with the application's headers, credentials and instance.
 * Resolves with a success reply, and rejects with a `TransferError`.
 */
export async function sendRequest(attempt: Attempt, request: HttpRequest): Promise<TransferResponse> {
  const { upload, watchdog } = attempt;
  const { foreign, bytes } = request;
  const options = foreign ? {} : attempt.options;
  const { axios, progressEndpoint, isSuccess } = options as Partial<ResolvedOptions>;
  const config = configFor(attempt, options, request, foreign ? {} : await attempt.headers());
  const origin = originOf(axios?.getUri({ url: config.url }) ?? config.url!);
  // Without the poller the upload still works, by the browser's count.
  const poller = progressEndpoint && bytes ? await import('./progress-poller.js').catch(() => {}) : undefined;
  const flight = bytes === undefined ? undefined : attempt.track(bytes);
  const stopWatching = flight ? poller?.pollProgress(progressEndpoint!, config, flight, axios) : watchdog.expectReply();
  try {
    noteRequest(attempt, origin);
    const { response, diverted } = await exchange(config, axios, flight);
    noteAnswer(origin);
    let taken = diverted ? undefined : request.check?.(response);
    if (taken === undefined) {
      taken =
        (flight && (await evaluate('isSuccess', isSuccess, response, upload))) ?? (response.status < 300 && !diverted);
      if (!taken) throw diverted ? new TransferError('http', 'errorRedirected', { response }) : replyError(response);
    }
    flight?.end(taken);
    return response;
  } finally {
    stopWatching?.();
    flight?.end(false);
  }
}

function configFor(
  { signal, upload }: Attempt,
  options: Partial<ResolvedOptions>,
  request: HttpRequest,
  own: HeaderValues,
): AxiosRequestConfig {
  const { method, url, query, body, bytes, step, foreign } = request;
  // `false` keeps out the instance's default type: with JSON there, axios would turn a form into JSON.
  const headers: Record<string, string | false> = {
    accept: 'application/json, text/plain, */*',
    'content-type': false,
  };
  if (options.idempotencyKey && bytes !== undefined) headers['idempotency-key'] = `"${step ?? upload.id}"`;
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
    withXSRFToken: foreign ? false : options.withXsrfToken || undefined,
    xsrfCookieName: options.xsrfCookieName,
    xsrfHeaderName: options.xsrfHeaderName,
  };
}
