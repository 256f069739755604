import type { Requester } from '../transfer/attempt/requester.js';
import type { ChecksumAlgorithm, Compression } from '../transfer/options/settings.js';
import type { HeaderValues } from '../transfer/options/values.js';
import { isPacked } from './compressible.js';
import { digestOf, toBase64 } from './digest.js';
import { serialize } from './multipart.js';
import { pieces } from './pieces.js';

/** Deflating runs on the main thread, at some tens of megabytes a second. */
const COMPRESSED_AT_ONCE_BYTES = 128 * 1024;

export interface Encoding {
  compress?: Compression;
  checksum?: ChecksumAlgorithm;
  /** The protocol's headers for a digest in Base64. By default `Content-Digest`, or `Content-MD5`. */
  digestHeaders?: (digest: string, algorithm: ChecksumAlgorithm) => HeaderValues;
}

function contentDigest(digest: string, algorithm: ChecksumAlgorithm): HeaderValues {
  if (algorithm === 'md5') return { 'Content-MD5': digest };
  // RFC 9530's name for SHA-1 is "sha".
  return { 'Content-Digest': `${algorithm === 'sha-1' ? 'sha' : algorithm}=:${digest}:` };
}

/** XHR cannot stream a body, so the result is gathered in a Blob, which the browser moves to disk when it is large. */
async function compressed(attempt: Requester, plain: Blob, format: Compression): Promise<Blob> {
  const reader = pieces(plain, COMPRESSED_AT_ONCE_BYTES, attempt.signal, (percent) => attempt.prepare(percent));
  let failure: unknown;
  const stream = new ReadableStream<BufferSource>({
    async pull(controller) {
      const { done, value } = await reader.next().catch((error: unknown) => {
        throw (failure = error);
      });
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  // A Response reports any failure of its stream as a failed fetch.
  const packed = await new Response(stream.pipeThrough(new CompressionStream(format)))
    .blob()
    .catch((error: unknown) => {
      throw failure ?? error;
    });
  return packed.slice(0, packed.size, plain.type);
}

/** A request's body as it will travel, and the headers that describe it. */
export async function encode(
  attempt: Requester,
  content: Blob | FormData,
  encoding: Encoding,
): Promise<[Blob, HeaderValues]> {
  const { compress, checksum, digestHeaders = contentDigest } = encoding;
  const { name, type } = attempt.upload;
  const headers: HeaderValues = {};
  let body = content instanceof FormData ? serialize(content) : content;
  if (compress && !isPacked(name, type)) {
    body = await compressed(attempt, body, compress);
    headers['Content-Encoding'] = compress;
  }
  if (checksum) Object.assign(headers, digestHeaders(toBase64(await digestOf(attempt, body, checksum)), checksum));
  return [body, headers];
}
