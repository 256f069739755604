import type { Encoding } from '../../body/encode.js';
import { isBlob } from '../../platform/class-of.js';
import type { HeaderValues } from '../../transfer/options/values.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { FieldValue } from './field-values.js';
import type { Grant } from './speed-limit.js';
import type { Query } from './url.js';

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
}

/** A request with what only the built-in protocols need to say. */
export interface ProtocolRequest extends HttpRequest {
  /** The protocol's own way with `compress` and `checksum`. */
  encoding?: Encoding;
  /** Set once those are applied: the request as it was before. */
  plain?: ProtocolRequest;
  /** The name of the page's CSRF field, once that has been added to the body. */
  csrfField?: string;
  /** Set once it has waited for `maxSpeed`. */
  grant?: Grant;
}

export function wireBytesOf({ body, bytes }: HttpRequest): number | undefined {
  return isBlob(body) ? body.size : bytes;
}

/** A multipart body. The file goes last, so that a server that streams it has the fields by then. */
export function formBody(
  parts: [string, FieldValue][],
  fieldName: string | undefined,
  content: Blob,
  name: string,
): FormData {
  const body = new FormData();
  for (const part of parts) body.append(...part);
  body.append(fieldName ?? 'file', content, name);
  return body;
}

/** A reply, and how it was reached. */
export interface Reply {
  response: TransferResponse;
  redirected?: boolean;
  /** The request, in a browser. */
  xhr?: XMLHttpRequest;
  /** An interceptor of the application's rejected it, although its status is 2xx. */
  vetoed?: boolean;
  /** Asks for the same URL with a plain GET. */
  getInstead?(): Promise<TransferResponse>;
}
