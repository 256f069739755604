import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import type { HeaderValues } from '../../transfer/options/values.js';
import type { TransferResponse } from '../../transfer/response.js';
import { isForeign } from '../http/foreign-url.js';
import { requestUrl } from '../http/request-url.js';
import type { ProtocolRequest } from '../http/request.js';
import { sendRequest } from '../http/send-request.js';
import { GONE, hiddenHeaderError, protocolError } from '../replies/protocol-error.js';
import { replyError } from '../replies/reply-error.js';
import { createUpload } from '../resumable/creation.js';

/** Large, since the link idles between chunks, and yet under the 30,000,000 bytes that Kestrel and IIS take. */
const CHUNK_BYTES = 24 * 2 ** 20;
/** A stream's chunks are held in memory, and nothing leaves until one is full. */
const STREAM_CHUNK_BYTES = 4 * 2 ** 20;
/** A conflict of offsets, a lock, and a checksum mismatch: each is mended by asking for the offset again. */
const PASSING = [409, 423, 460];

/** One upload on a tus server. */
export interface TusUpload {
  url: string;
  /** The origin of the endpoint that created it. */
  home: string;
  /** When the server will drop it, in milliseconds since 1970. */
  expiresAt?: number;
}

export interface TusCheckpoint extends TusUpload {
  /** With concatenation, the partial uploads, in place of `url`. */
  parts?: (TusUpload | null)[];
  partBytes?: number;
  /** The server answered the request with the last byte by an error, so a full offset does not mean success. */
  refused?: boolean;
}

export type TusAttempt = RunningAttempt<TusCheckpoint>;

export interface TusPosition {
  upload: TusUpload;
  offset: number;
  /** The server has yet to be told the length. */
  deferred: boolean;
  response: TransferResponse;
}

export function tusChunkBytes({ options, upload }: TusAttempt): number {
  return options.chunkSize ?? (upload.file ? CHUNK_BYTES : STREAM_CHUNK_BYTES);
}

/** Where the server stands with an upload of this length, unless it has none. */
export async function findUpload(
  attempt: TusAttempt,
  upload: TusUpload,
  size: number | null,
): Promise<TusPosition | undefined> {
  const response = await askUpload(attempt, upload, { method: 'HEAD' });
  const length = response.headers['upload-length'];
  if (GONE.includes(response.status) || (length !== undefined && Number(length) !== size)) return;
  // Across origins both length headers may be hidden, but a file's length is deferred only if the server says so.
  const deferred = length === undefined && (size === null || 'upload-defer-length' in response.headers);
  return { upload, offset: offsetOf(response, size ?? Infinity), deferred, response };
}

export async function createTusUpload(attempt: TusAttempt, own: HeaderValues): Promise<TusPosition> {
  const url = await attempt.endpoint();
  let response!: TransferResponse;
  const create = async (detached: TusAttempt): Promise<TusUpload> => {
    response = await sendRequest(detached, { method: 'POST', url, headers: { 'Tus-Resumable': '1.0.0', ...own } });
    const { location } = response.headers;
    if (!location) throw hiddenHeaderError('Location', response);
    const home = requestUrl(attempt, url).origin;
    return {
      url: new URL(location, response.url ?? requestUrl(attempt, url)).href,
      home,
      expiresAt: expiryOf(response),
    };
  };
  const upload = await createUpload(attempt, create, { discard: terminate });
  return { upload, offset: 0, deferred: 'Upload-Defer-Length' in own, response };
}

export function terminate(attempt: TusAttempt, checkpoint: TusCheckpoint): Promise<unknown> {
  const uploads = checkpoint.parts?.filter((part) => !!part) ?? [checkpoint];
  return Promise.all(uploads.map((upload) => askUpload(attempt, upload, { method: 'DELETE' })));
}

/** A request to an upload's own URL. It resolves when that succeeds, or when the upload is gone. */
export function askUpload(
  attempt: TusAttempt,
  { url, home }: TusUpload,
  request: Omit<ProtocolRequest, 'url'>,
): Promise<TransferResponse> {
  return sendRequest(attempt, {
    ...request,
    url,
    headers: { 'Tus-Resumable': '1.0.0', ...request.headers },
    foreign: isForeign(attempt, url, home),
    check(response) {
      const { status } = response;
      if (GONE.includes(status)) return false;
      if (status < 300) return response.headers['upload-offset'] === undefined && response.text ? undefined : true;
      if (PASSING.includes(status)) throw Object.assign(replyError(response), { retryable: true });
    },
  });
}

export function offsetOf(response: TransferResponse, most: number): number {
  const text = response.headers['upload-offset'];
  if (text === undefined) throw hiddenHeaderError('Upload-Offset', response);
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
  throw protocolError(`Upload-Offset is ${text.slice(0, 30)}, but at most ${most} bytes were sent.`, { response });
}

export function expiryOf({ headers }: TransferResponse): number | undefined {
  return Date.parse(headers['upload-expires'] ?? '') || undefined;
}
