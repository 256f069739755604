import axios, { type AxiosError, type AxiosRequestConfig, type AxiosResponse } from 'axios';
import type { Attempt } from '../queue/attempt.js';
import { configError, evaluate, networkError, toTransferError, TransferError } from '../queue/errors.js';
import type { Flight } from '../queue/flight.js';
import type { HeaderValues } from '../queue/options.js';
import type { TransferResponse } from '../queue/transport.js';
import { isWebPage, replyError } from './server-message.js';

export interface HttpRequest {
  method: string;
  url: string;
  /** Added to the URL. */
  query?: [name: string, value: string][];
  /** The protocol's headers. The application's own are added, and win. */
  headers?: HeaderValues;
  body?: Blob | FormData | string;
  /** How many of the file's own bytes the body carries. Such a request is metered, and judged by `isSuccess`. */
  bytes?: number;
}

interface Reply {
  response: TransferResponse;
  /** A redirect led to a web page, such as a sign-in form. */
  diverted: boolean;
}

/**
 * Sends one request of an attempt through axios, with the application's headers, credentials and instance.
 * Resolves with a success reply, and rejects with a `TransferError`.
 */
export async function sendRequest(attempt: Attempt, request: HttpRequest): Promise<TransferResponse> {
  const { options, upload } = attempt;
  const config = configFor(attempt, request, await attempt.headers());
  const flight = request.bytes === undefined ? undefined : attempt.track(request.bytes);
  try {
    const { response, diverted } = await exchange(attempt, config, flight);
    const verdict = flight && (await evaluate('isSuccess', options.isSuccess, response, upload));
    if (!(verdict ?? (response.status < 300 && !diverted))) {
      throw diverted ? new TransferError('http', 'errorRedirected', { response }) : replyError(response);
    }
    flight?.end(true);
    return response;
  } finally {
    flight?.end(false);
  }
}

function configFor({ options, signal, upload }: Attempt, request: HttpRequest, own: HeaderValues): AxiosRequestConfig {
  const { method, url, query, body, bytes } = request;
  // `false` keeps out the instance's default type: with JSON there, axios would turn a form into JSON.
  const headers: Record<string, string | false> = { 'content-type': false };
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
    transformRequest: [],
    withCredentials: options.withCredentials || undefined,
    withXSRFToken: options.withXsrfToken || undefined,
    xsrfCookieName: options.xsrfCookieName,
    xsrfHeaderName: options.xsrfHeaderName,
  };
}

function withQuery(url: string, query: HttpRequest['query']): string {
  if (!query?.length) return url;
  const [base = ''] = url.split('#');
  return `${base}${base.includes('?') ? '&' : '?'}${new URLSearchParams(query)}`;
}

async function exchange({ options, signal }: Attempt, config: AxiosRequestConfig, flight?: Flight): Promise<Reply> {
  const client = options.axios ?? axios;
  let response: TransferResponse | undefined;
  let xhr: XMLHttpRequest | undefined;
  let requested = config;
  try {
    await client.request({
      ...config,
      onUploadProgress:
        flight && (({ loaded, total, event }) => flight.report(loaded, total, (event as Event)?.timeStamp)),
      onDownloadProgress: ({ loaded, event }) => {
        xhr = (event as Event | undefined)?.target as XMLHttpRequest | undefined;
        flight?.reportReply(loaded);
      },
      // The reply is taken here, before interceptors that unwrap it or turn it into errors of their own.
      transformResponse(data: unknown, headers, status) {
        // eslint-disable-next-line @typescript-eslint/no-this-alias -- axios passes the final config as `this`
        requested = this;
        response = toResponse(status!, headers.toJSON(true) as Record<string, string>, data);
        return response.body;
      },
    });
  } catch (thrown) {
    signal.throwIfAborted();
    if (!response) throw failureOf(thrown, xhr);
    // An interceptor that rejects a 2xx reply has found an error in it.
    if (response.status < 300) throw replyError(response);
  }
  if (!response) throw networkError();
  const finalUrl = xhr?.responseURL;
  return { response, diverted: !!finalUrl && isWebPage(response) && finalUrl !== absolute(client.getUri(requested)) };
}

function failureOf(thrown: unknown, xhr?: XMLHttpRequest): TransferError {
  if (xhr || (thrown as AxiosError | undefined)?.request) return networkError(thrown);
  return toTransferError(thrown, 'The request to "endpoint"');
}

function absolute(url: string): string {
  return new Request(url).url.split('#')[0]!;
}

function toResponse(status: AxiosResponse['status'], headers: Record<string, string>, data: unknown): TransferResponse {
  const text = typeof data === 'string' ? data : (JSON.stringify(data) ?? '');
  let body: unknown = text;
  // Servers label JSON carelessly, but a bare number that is not labelled as JSON is text.
  if (/json/i.test(headers['content-type'] ?? '') || /^\s*[{[]/.test(text)) {
    try {
      body = JSON.parse(text);
    } catch {
      // It stays text.
    }
  }
  return { status, headers: { ...headers }, body, text };
}
