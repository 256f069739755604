import type { AxiosRequestConfig } from 'axios';
import { onDemand } from '../../platform/on-demand.js';
import { checkReadable } from '../../transfer/attempt/check-readable.js';
import type { RequestProgress } from '../../transfer/attempt/request-progress.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { isCsrfName } from '../../transfer/options/destination.js';
import type { HeaderValues } from '../../transfer/options/values.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { ResolvedOptions } from '../../transfer/transport.js';
import { judgeReply } from '../replies/judge-reply.js';
import { noteAnswer, noteRequest } from './connectivity.js';
import { csrfHeaders } from './csrf.js';
import { exchange } from './exchange.js';
import { checkedHeaders } from './headers.js';
import { requestUrl } from './request-url.js';
import { wireBytesOf, type ProtocolRequest } from './request.js';
import { absoluteUrl, withQuery } from './url.js';

const loadEncoding = onDemand(() => import('./encoded-request.js'), 'encodeRequest');
const loadSpeedLimit = onDemand(() => import('./speed-limit.js'), 'withinSpeedLimit');
const loadPoller = onDemand(() => import('./progress-poller.js'), 'pollProgress');

/**
 * Sends one request of an attempt through axios, with the application's headers, credentials and instance.
 * It applies `compress`, `checksum` and `maxSpeed`. Resolves with a success reply, and rejects with a `TransferError`.
 */
export async function sendRequest(attempt: RunningAttempt, request: ProtocolRequest): Promise<TransferResponse> {
  const { upload, watchdog } = attempt;
  const { foreign, bytes } = request;
  const { compress, checksum } = attempt.options;
  const codec = (compress ?? checksum) && bytes !== undefined ? await loadEncoding() : undefined;
  if (codec) request = await codec.encodeRequest(attempt, request);
  // In a form, WebKit sends a file that is gone as an empty one. Other engines are spared the read.
  if (bytes && /Apple/.test(globalThis.navigator?.vendor)) await checkReadable(upload);
  const wireBytes = wireBytesOf(request);
  let { grant } = request;
  if (wireBytes && attempt.link.maxSpeed())
    grant ??= await (await loadSpeedLimit()).withinSpeedLimit(attempt, wireBytes);
  let flight: RequestProgress | undefined;
  let stopWatching;
  try {
    const options = foreign ? {} : attempt.options;
    const { axios, progressEndpoint } = options as Partial<ResolvedOptions>;
    const own = foreign ? {} : await attempt.headers();
    const { origin } = foreign ? absoluteUrl(request.url) : requestUrl(attempt, request.url);
    const config = configFor(attempt, options, request, { ...foundCsrf(attempt, request, origin), ...own });
    noteRequest(upload, origin);
    // Without the poller the upload still works, by the browser's count.
    const poller = progressEndpoint && bytes ? await loadPoller().catch(() => {}) : undefined;
    flight = bytes === undefined ? undefined : attempt.track(bytes, wireBytes);
    stopWatching = flight ? poller?.pollProgress(progressEndpoint!, config, flight, axios) : watchdog.expectReply();
    const reply = await exchange(config, axios, flight);
    const { response } = reply;
    noteAnswer(origin);
    if (codec?.refusesEncoding(attempt, request, response)) {
      codec.takeBack(attempt, flight!);
      return sendRequest(attempt, request.plain!);
    }
    const mismatch = codec?.checksumMismatch(attempt, response);
    if (mismatch) throw mismatch;
    const getInstead = async (): Promise<TransferResponse> =>
      (await exchange({ ...config, method: 'GET', data: undefined }, axios)).response;
    const taken = await judgeReply(attempt, request, { ...reply, getInstead });
    flight?.end(taken);
    return response;
  } finally {
    stopWatching?.();
    if (bytes) grant?.(1 - (flight?.sent ?? 0) / bytes);
    flight?.end(false);
  }
}

/** The page's CSRF tokens, for a request to its own origin, unless the page sends one in its own way. */
function foundCsrf({ options, upload }: RunningAttempt, request: ProtocolRequest, origin: string): HeaderValues {
  const { noCsrf, xsrfCookieName, xsrfHeaderName, axios } = options;
  const { body, query = [], foreign } = request.plain ?? request;
  if (foreign || noCsrf || xsrfCookieName || xsrfHeaderName || origin !== globalThis.document?.location?.origin)
    return {};
  const { common, ...instanceHeaders } = axios?.defaults.headers ?? {};
  const named = [...(body instanceof FormData ? body : query), ...Object.entries({ ...common, ...instanceHeaders })];
  return named.some(([name]) => isCsrfName(name)) ? {} : csrfHeaders(upload.owner.element?.form());
}

function configFor(
  { signal, upload }: RunningAttempt,
  options: Partial<ResolvedOptions>,
  request: ProtocolRequest,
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
    withXSRFToken: options.withXsrfToken || (foreign || options.noCsrf ? false : undefined),
    xsrfCookieName: options.xsrfCookieName,
    xsrfHeaderName: options.xsrfHeaderName,
  };
}
