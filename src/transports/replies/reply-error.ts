import { TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import { serverMessage } from './server-message.js';

const IIS_LIMIT_BYTES = 30e6;
const IIS = 'Raise maxAllowedContentLength in IIS’s web.config.';

/** What a body says when a server's limit was hit, whatever the status, and what to change. */
const LIMITS_IN_BODY: [RegExp, string][] = [
  [/POST Content-Length of \d+ bytes exceeds/, 'Raise post_max_size and upload_max_filesize in php.ini.'],
  [/exceeds (the|your) upload_max_filesize/, 'Raise upload_max_filesize in php.ini.'],
  [/max request body size is/i, 'Raise Kestrel’s MaxRequestBodySize.'],
  [/Multipart body length limit/, 'Raise FormOptions.MultipartBodyLengthLimit in ASP.NET Core.'],
  [/HTTP Error (404\.13|413\.1)|maxAllowedContentLength/, IIS],
  [
    /Maximum upload size exceeded|SizeLimitExceededException/,
    'Raise spring.servlet.multipart.max-file-size and max-request-size.',
  ],
  [/DATA_UPLOAD_MAX_MEMORY_SIZE/, 'Raise DATA_UPLOAD_MAX_MEMORY_SIZE in Django’s settings.'],
  [/FUNCTION_PAYLOAD_TOO_LARGE/, 'A Vercel function takes 4.5 MB. Send in chunks, or straight to storage.'],
];

/** Who answered a 413, by its page or its `Server` header. A CDN is in front of the others, so its page comes first. */
const LIMITS_BY_SERVER: [RegExp, string][] = [
  [/nginx|openresty/i, 'Raise client_max_body_size in nginx.'],
  [/cloudflare/i, 'Cloudflare limits the size of a request. Send in chunks, or raise its maximum upload size.'],
  [/cloudfront|google frontend/i, 'The CDN limits the size of a request. Send in chunks, or straight to storage.'],
  [/kestrel/i, 'Raise Kestrel’s MaxRequestBodySize.'],
  [/microsoft-iis/i, IIS],
  [/apache/i, 'Raise LimitRequestBody in Apache.'],
];

function advice(limits: [RegExp, string][], text: string): string | undefined {
  return limits.find(([sign]) => sign.test(text))?.[1];
}

/** The error for a reply that is not a success. `bytes` is what the request carried. */
export function replyError(response: TransferResponse, bytes = 0): TransferError {
  const { status, text = '', headers } = response;
  const { server = '' } = headers;
  const message = serverMessage(response);
  // IIS answers a request that is too large with a bare 404.
  const hidden = status === 404 && bytes > IIS_LIMIT_BYTES && /iis/i.test(server) ? IIS : undefined;
  const limit = advice(LIMITS_IN_BODY, text) ?? hidden;
  if (limit ?? status === 413) {
    const stock =
      !message || /^(413 )?(request entity|payload|content) too large\.?$|request entity is too large/i.test(message);
    const byServer = stock ? (advice(LIMITS_BY_SERVER, text) ?? advice(LIMITS_BY_SERVER, server)) : undefined;
    const values = { status, detail: limit ?? byServer ?? message };
    return new TransferError('too-large', 'errorRefusedSize', { response, values, retryable: false });
  }
  const key = message ? 'errorOwn' : status < 300 ? 'errorRefused' : 'errorHttp';
  return new TransferError('http', key, { response, values: { status, detail: message } });
}
