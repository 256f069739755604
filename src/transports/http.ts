import type { AxiosRequestConfig } from 'axios';
import type { Encoding } from '../body/encode.js';
import { onDemand } from '../platform/on-demand.js';
import type { Attempt } from '../queue/attempt.js';
import { checkReadable } from '../queue/check-readable.js';
import { evaluate, TransferError } from '../queue/errors.js';
import type { Flight } from '../queue/flight.js';
import type { HeaderValues, ResolvedOptions } from '../queue/options.js';
import type { TransferResponse } from '../queue/transport.js';
import { noteAnswer, noteRequest } from './connectivity.js';
import { exchange } from './exchange.js';
import { checkedHeaders } from './headers.js';
import { isTooLarge, replyError } from './server-message.js';
import type { Grant } from './speed-limit.js';
import { originOf, withQuery, type Query } from './url.js';

const loadEncoding = onDemand(() => import('./encoded-request.js'));
const loadSpeedLimit = onDemand(() => import('./speed-limit.js'));
const loadPoller = onDemand(() => import('./progress-poller.js'));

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
  /** @internal The protocol's own way with `compress` and `checksum`. */
  encoding?: Encoding;
  /** @internal Set once those are applied: the request as it was before. */
  plain?: HttpRequest;
  /** @internal Set once it has waited for `maxSpeed`. */
  grant?: Grant;
}

export function wireBytesOf({ body, bytes }: HttpRequest): number | undefined {
  return body instanceof Blob ? body.size : bytes;
}

/**
 * Sends one request of an attempt through axios, with the application's headers, credentials and instance.
 * It applies `compress`, `checksum` and `maxSpeed`. Resolves with a success reply, and rejects with a `TransferError`.
 */
export async function sendRequest(attempt: Attempt, request: HttpRequest): Promise<TransferResponse> {
  const { upload, watchdog } = attempt;
  const { foreign, bytes } = request;
  const { compress, checksum } = attempt.options;
  const codec = (compress ?? checksum) && bytes !== undefined ? await loadEncoding() : undefined;
  if (codec) request = await codec.encodeRequest(attempt, request);
  // In a form, WebKit sends a file that is gone as an empty one. Other engines are spared the read.
  if (bytes && /Apple/.test(globalThis.navigator?.vendor)) await checkReadable(upload);
  const wireBytes = wireBytesOf(request);
  let { grant } = request;
  if (wireBytes && attempt.queue.options.maxSpeed)
    grant ??= await (await loadSpeedLimit()).withinSpeedLimit(attempt, wireBytes);
  let flight: Flight | undefined;
  let stopWatching;
  try {
    const options = foreign ? {} : attempt.options;
    const { axios, progressEndpoint, isSuccess } = options as Partial<ResolvedOptions>;
    const config = configFor(attempt, options, request, foreign ? {} : await attempt.headers());
    const origin = originOf(axios?.getUri({ url: config.url }) ?? config.url!);
    // Without the poller the upload still works, by the browser's count.
    const poller = progressEndpoint && bytes ? await loadPoller().catch(() => {}) : undefined;
    flight = bytes === undefined ? undefined : attempt.track(bytes, wireBytes);
    stopWatching = flight ? poller?.pollProgress(progressEndpoint!, config, flight, axios) : watchdog.expectReply();
    noteRequest(attempt, origin);
    const { response, diverted } = await exchange(config, axios, flight);
    noteAnswer(origin);
    if (codec?.refusesEncoding(attempt, request, response)) {
      codec.takeBack(attempt, flight!);
      return sendRequest(attempt, request.plain!);
    }
    const mismatch = codec?.checksumMismatch(attempt, response);
    if (mismatch) throw mismatch;
    let taken = diverted ? undefined : request.check?.(response);
    if (taken === undefined) {
      taken =
        (flight && (await evaluate('isSuccess', isSuccess, response, upload))) ??
        (response.status < 300 && !diverted && !isTooLarge(response));
      if (!taken) throw diverted ? new TransferError('http', 'errorRedirected', { response }) : replyError(response);
    }
    flight?.end(taken);
    return response;
  } finally {
    stopWatching?.();
    if (bytes) grant?.(1 - (flight?.sent ?? 0) / bytes);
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
  Object.assign(headers, checkedHeaders({ ...request.headers, ...own }));
  // Only whoever writes a form out knows its boundary.
  if ((request.plain ?? request).body instanceof FormData) headers['content-type'] = body instanceof Blob && body.type;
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
