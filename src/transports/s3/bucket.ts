import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { TransferError } from '../../transfer/errors.js';
import type { S3Request } from '../../transfer/options/s3-options.js';
import type { TransferResponse } from '../../transfer/response.js';
import { formBody } from '../http/fields.js';
import { sendRequest } from '../http/send-request.js';
import { replyError } from '../replies/server-message.js';

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

/** The text of one element of S3's XML. A Worker has no DOMParser. */
function xmlText(xml: string, tag: string): string | undefined {
  const text = new RegExp(`<${tag}>([^<]*)</${tag}>`).exec(xml)?.[1];
  return text?.replace(/&(\w+);/g, (entity, name: string) => ENTITIES[name] ?? entity);
}

/** The error for a reply in S3's XML. */
export function bucketError(response: TransferResponse): TransferError {
  const { text = '', status } = response;
  const code = xmlText(text, 'Code');
  const error = replyError({ ...response, body: { message: xmlText(text, 'Message') ?? code } });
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
    body: post ? formBody(fields, 'file', content, attempt.upload.name) : content,
    bytes: content.size,
    foreign: true,
    // The digest went to the signer.
    encoding: { checksum: undefined },
    check(response) {
      if (response.status >= 300) throw bucketError(response);
      return true;
    },
  });
}
