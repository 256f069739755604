import { onDemand } from '../../platform/on-demand.js';
import type { RequestProgress } from '../../transfer/attempt/request-progress.js';
import type { Requester } from '../../transfer/attempt/requester.js';
import { configError, TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import { withCsrfField } from './csrf.js';
import type { ProtocolRequest } from './request.js';

const loadEncoder = onDemand(() => import('../../body/encode.js'), 'encode');

/** Each encoding that an endpoint has refused. */
const refusals = new Set<string>();
const refusal = ({ options }: Requester, { url }: ProtocolRequest): string =>
  `${options.compress} ${url.split('?')[0]}`;

/** Stops a protocol whose offsets or stored objects are in the file's own bytes, before it has made anything. */
export function refuseCompression({ options }: Requester, protocol: string): void {
  if (options.compress)
    throw configError(`"compress" cannot be used with ${protocol}, which would store the compressed bytes.`);
}

/** Applies `compress` and `checksum` to a request. `sendRequest` does so itself, unless a transport did it ahead. */
export async function encodeRequest(attempt: Requester, request: ProtocolRequest): Promise<ProtocolRequest> {
  const { compress, checksum } = attempt.options;
  const encoding = {
    compress: refusals.has(refusal(attempt, request)) ? undefined : compress,
    checksum,
    ...request.encoding,
  };
  if (request.plain || request.bytes === undefined) return request;
  request = await withCsrfField(attempt, request);
  const { body: content } = request;
  if (!(encoding.compress ?? encoding.checksum) || !content || typeof content === 'string')
    return { ...request, plain: request };
  const [body, headers] = await (await loadEncoder()).encode(attempt, content, encoding);
  return { ...request, body, headers: { ...request.headers, ...headers }, plain: request };
}

/** Whether the server refused the request's encoding and named others. If so, it is not sent that encoding again. */
export function refusesEncoding(
  attempt: Requester,
  request: ProtocolRequest,
  { status, headers }: TransferResponse,
): boolean {
  const sent = request.headers?.['Content-Encoding'];
  const named = headers['accept-encoding'];
  if (status !== 415 || !sent || named === undefined) return false;
  // A server that names the very encoding that it was sent objects to something else.
  if (new RegExp(`\\b${sent}\\b(?!\\s*;\\s*q=0(\\.0*)?\\s*(,|$))`, 'i').test(named)) return false;
  refusals.add(refusal(attempt, request));
  return true;
}

/** Uncounts a refused request. Otherwise the bar would stand at its end for as long as the plain body takes. */
export function takeBack(attempt: Requester, reporter: RequestProgress): void {
  attempt.signal.throwIfAborted();
  reporter.end(false);
  attempt.rewind();
}

/** The error for a reply which says that the bytes did not match their digest. No status is reserved for it but tus's. */
export function checksumMismatch({ options }: Requester, response: TransferResponse): TransferError | undefined {
  const { status, text = '' } = response;
  const worded = [400, 409, 412, 422].includes(status) && /digest|checksum|md5|integrity/i.test(text);
  if (options.checksum && (status === 460 || worded))
    return new TransferError('checksum', 'errorChecksum', { response, retryable: true });
}
