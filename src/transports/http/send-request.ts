import type { AxiosRequestConfig } from 'axios';
import { onDemand } from '../../platform/on-demand.js';
import { checkReadable } from '../../transfer/attempt/check-readable.js';
import type { RequestProgress } from '../../transfer/attempt/request-progress.js';
import type { Requester } from '../../transfer/attempt/requester.js';
import type { TransferError } from '../../transfer/errors.js';
import type { HeaderValues } from '../../transfer/options/values.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { ResolvedOptions } from '../../transfer/transport.js';
import { isLastRequest, judgeReply } from '../replies/judge-reply.js';
import { noteAnswer, noteRequest } from './connectivity.js';
import { exchange } from './exchange.js';
import { checkedHeaders } from './headers.js';
import { mayHaveToken } from './may-have-token.js';
import { requestUrl } from './request-url.js';
import { wireBytesOf, type ProtocolRequest } from './request.js';
import { absoluteUrl, withQuery } from './url.js';

const loadCsrf = onDemand(() => import('./csrf.js'), 'csrfHeaders');
const loadEncoding = onDemand(() => import('./encoded-request.js'), 'encodeRequest');
const loadSpeedLimit = onDemand(() => import('./speed-limit.js'), 'withinSpeedLimit');
const loadServerCount = onDemand(() => import('./server-count.js'), 'followServerCount');

/**
 * Sends one request of an attempt through axios, with the application's headers, credentials and instance.
 * It applies `compress`, `checksum` and `maxSpeed`. Resolves with a success reply, and rejects with a `TransferError`.
 */
export async function sendRequest(attempt: Requester, request: ProtocolRequest): Promise<TransferResponse> {
  const { upload, watchdog } = attempt;
  const { foreign, bytes } = request;
  const { compress, checksum } = attempt.options;
  const csrf = !foreign && mayHaveToken(attempt) ? await loadCsrf() : undefined;
  if (csrf && !request.plain) request = await csrf.withCsrfField(attempt, request);
  const codec = (compress ?? checksum) && bytes !== undefined ? await loadEncoding() : undefined;
  if (codec) request = await codec.encodeRequest(attempt, request);
  // In a form, WebKit sends a file that is gone as an empty one. Other engines are spared the read.
  if (bytes && /Apple/.test(globalThis.navigator?.vendor)) await checkReadable(upload);
  const wireBytes = wireBytesOf(request);
  const turn = bytes === undefined ? undefined : attempt.resources.turn(attempt.signal);
  if (turn) await turn;
  let { grant } = request;
  if (wireBytes && attempt.resources.maxSpeed())
    grant ??= await (await loadSpeedLimit()).withinSpeedLimit(attempt, wireBytes);
  let reporter: RequestProgress | undefined;
  let stopWatching;
  // After a 2xx the server may have the file, so a reply that breaks off or takes too long is no reason to send it again.
  let accepted = false;
  const noteStatus = (status: number): unknown => (accepted = status < 300 && isLastRequest(attempt, request));
  const forbidRetry = (error = attempt.signal.reason as TransferError): unknown =>
    accepted && error.name === 'TransferError' && !error.response && (error.retryable = false);
  const onAbort = (): unknown => forbidRetry();
  attempt.signal.addEventListener('abort', onAbort);
  try {
    const options = foreign ? {} : attempt.options;
    const { axios, progressEndpoint, probe } = options as Partial<ResolvedOptions>;
    const own = foreign ? {} : await attempt.headers();
    const { origin } = foreign ? absoluteUrl(request.url) : requestUrl(attempt, request.url);
    const config = configFor(attempt, options, request, { ...csrf?.csrfHeaders(attempt, request, own), ...own });
    noteRequest(upload, origin);
    // Without this the upload still works, by the browser's count.
    const counter = (progressEndpoint ?? probe) && bytes ? await loadServerCount().catch(() => {}) : undefined;
    reporter = bytes === undefined ? undefined : attempt.track(bytes, wireBytes);
    stopWatching = reporter ? counter?.followServerCount(attempt, config, reporter) : watchdog.expectReply();
    const reply = await exchange(config, axios, reporter, noteStatus);
    const { response } = reply;
    noteStatus(response.status);
    noteAnswer(origin);
    if (codec?.refusesEncoding(attempt, request, response)) {
      codec.takeBack(attempt, reporter!);
      return sendRequest(attempt, request.plain!);
    }
    const mismatch = codec?.checksumMismatch(attempt, response);
    if (mismatch) throw mismatch;
    const getInstead = async (): Promise<TransferResponse> =>
      (await exchange({ ...config, method: 'GET', data: undefined }, axios)).response;
    const taken = await judgeReply(attempt, request, { ...reply, getInstead });
    reporter?.end(taken);
    return response;
  } catch (error) {
    forbidRetry(Object(error) as TransferError);
    throw error;
  } finally {
    attempt.signal.removeEventListener('abort', onAbort);
    stopWatching?.();
    if (bytes) grant?.(1 - (reporter?.sent ?? 0) / bytes);
    reporter?.end(false);
  }
}

function configFor(
  { signal, upload }: Requester,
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
  // axios would put its cookie's token over one that is there.
  const { common, ...instanceHeaders } = options.axios?.defaults.headers ?? {};
  const xsrfHeader = (options.xsrfHeaderName ?? options.axios?.defaults.xsrfHeaderName ?? 'x-xsrf-token').toLowerCase();
  const hasToken = Object.keys({ ...common, ...instanceHeaders, ...headers }).some(
    (name) => name.toLowerCase() === xsrfHeader,
  );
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
    withXSRFToken: !hasToken && (options.withXsrfToken || (foreign || options.noCsrf ? false : undefined)),
    xsrfCookieName: options.xsrfCookieName,
    xsrfHeaderName: options.xsrfHeaderName,
  };
}
