import type { Encoding } from '../../body/encode.js';
import type { TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import { encodeRequest } from '../http/encoded-request.js';
import { GONE, lostUploadError, protocolError } from '../replies/protocol-error.js';
import { Lookahead } from '../resumable/lookahead.js';
import { askUpload, offsetOf, type TusAttempt, type TusUpload } from './requests.js';

/** A stretch of the file that one tus upload holds: all of it, or one part. */
export interface Span {
  start: number;
  /** `null` while a stream has not ended. */
  length: number | null;
  /** How much of it the server has. */
  offset: number;
  /** The server has yet to be told the length. */
  deferred?: boolean;
  encoding: Encoding;
  chunkBytes: number;
  /** Called after each chunk, with the server's reply. */
  saved(response: TransferResponse): void;
  /** Called when the server answers the span's last byte with an error. */
  refusedAtEnd?(): void;
}

type Place = [offset: number, length: number];

/** Sends what the server lacks of a span, a chunk at a time. Resolves with the last reply, if there was any. */
export async function sendSpan(
  attempt: TusAttempt,
  upload: TusUpload,
  span: Span,
): Promise<TransferResponse | undefined> {
  const { start, encoding } = span;
  let { offset, deferred } = span;
  let response: TransferResponse | undefined;
  const length = (): number | null => span.length ?? attempt.upload.size;
  const placeAt = (from: number): Place => [
    from,
    Math.min(attempt.chunkBytes(span.chunkBytes), (span.length ?? Infinity) - from),
  ];
  const chunks = new Lookahead(attempt, async ([from, bytes]: Place) => {
    const body = await attempt.read(start + from, bytes);
    const headers = { 'Content-Type': 'application/offset+octet-stream', 'Upload-Offset': from };
    return encodeRequest(attempt, { method: 'PATCH', url: upload.url, headers, body, bytes: body.size, encoding });
  });
  while (deferred || offset < length()!) {
    const [request] = await chunks.take(() => placeAt(offset));
    const end = offset + request.bytes!;
    const toldLength = deferred ? (length() ?? undefined) : undefined;
    if (end !== length()) chunks.prime(placeAt(end));
    const headers = { ...request.headers, 'Upload-Length': toldLength };
    response = await askUpload(attempt, upload, { ...request, headers }).catch((error: TransferError) => {
      if (error.response && end === length()) span.refusedAtEnd?.();
      throw error;
    });
    if (GONE.includes(response.status)) {
      attempt.save(undefined);
      throw lostUploadError(response);
    }
    // The whole chunk has been counted as stored, and the server may have kept less.
    const reached = offsetOf(response, end);
    attempt.confirm(attempt.upload.bytes.stored - (end - reached));
    if (reached <= offset && end > offset)
      throw protocolError('the server took none of a chunk.', { response, retryable: true });
    offset = reached;
    deferred &&= toldLength === undefined;
    span.saved(response);
  }
  return response;
}
