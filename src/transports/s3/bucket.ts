import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { TransferError } from '../../transfer/errors.js';
import type { S3Request } from '../../transfer/options/s3-options.js';
import type { TransferResponse } from '../../transfer/response.js';
import { fieldParts } from '../http/field-values.js';
import { formBody } from '../http/request.js';
import { sendRequest } from '../http/send-request.js';
import { absoluteUrl } from '../http/url.js';
import { reportsFailure } from '../replies/failure-in-body.js';
import { replyError } from '../replies/reply-error.js';
import { xmlTexts } from '../replies/server-message.js';
import { refuseWebPage } from '../replies/store-reply.js';

/** The error for a reply in S3's XML. */
export function bucketError(response: TransferResponse): TransferError {
  const { text = '', status } = response;
  const [code] = xmlTexts(text, 'Code');
  const error = replyError({ ...response, body: text });
  if (code === 'EntityTooLarge') return new TransferError('too-large', 'errorRefusedSize', { response });
  // An expired signature is a 403, and the next attempt signs afresh.
  if (status === 403 || /^(RequestTimeout|ExpiredToken|InternalError|SlowDown)$/.test(code ?? ''))
    error.retryable = true;
  return error;
}

export function methodOf({ method, fields = {} }: S3Request): string {
  return method?.toUpperCase() ?? (Object.keys(fields).length ? 'POST' : 'PUT');
}

/** Sends bytes to a signed URL. Nothing of the application's goes with them. */
export function sendToBucket(
  attempt: RunningAttempt,
  signed: S3Request,
  content: Blob,
  type?: string,
): Promise<TransferResponse> {
  const { url, fields = {}, headers } = signed;
  const method = methodOf(signed);
  const post = method === 'POST';
  return sendRequest(attempt, {
    method,
    url,
    headers: { 'Content-Type': type, ...headers },
    body: post ? formBody(fieldParts(fields), 'file', content, attempt.upload.name) : content,
    bytes: content.size,
    foreign: true,
    // The digest went to the signer.
    encoding: { checksum: undefined },
    check(response) {
      if (response.status >= 300 || reportsFailure(response)) throw bucketError(response);
      if (!post) refuseWebPage(response);
      return true;
    },
  });
}

/** Hosts that have the bucket in the path, and not in their own name: an address, a port of its own, or a bare service. */
const PATH_STYLE =
  /^([\d.]+|\[.*\]|[^.]+|.*:\d+|(s3|minio|storage)[.-].*|[^.]+\.(r2\.cloudflarestorage|digitaloceanspaces)\.com)$/;

/** What Supabase has before the key: its own route or its S3 one, and the bucket. */
const SUPABASE_PREFIX = /^\/storage\/v1\/(object\/upload\/sign|s3)\/[^/]+\//;

/** The key of the object that a signed URL names. */
export function keyIn(url: string): string {
  const { host, pathname } = absoluteUrl(url);
  if (SUPABASE_PREFIX.test(pathname)) return decodeURIComponent(pathname.replace(SUPABASE_PREFIX, ''));
  const bucketInHost = /\.s3[.-]/.test(host);
  return decodeURIComponent(pathname.replace(!bucketInHost && PATH_STYLE.test(host) ? /^\/([^/]+\/)?/ : '/', ''));
}
