import type { IncomingHttpHeaders } from 'node:http';

/** How the server answers one request. By default it sends the file, with a strong ETag, and honours ranges. */
export interface DownloadStep {
  /** Another version has other bytes and another ETag. */
  version?: number;
  size?: number;
  /** Answers with this status and `body` instead. */
  status?: number;
  body?: string;
  /** Laid over the usual headers. `null` leaves one out. */
  headers?: Record<string, string | null>;
  ignore?: 'range' | 'if-range';
  /** Encodes the file whatever the request accepts, as an object store does. Ranges then count encoded bytes. */
  gzip?: boolean;
  /** Goes silent at this offset of the file as it travels, until `release` or `cut`. */
  holdAt?: number;
  /** Closes the connection at this offset. */
  cutAt?: number;
  /** Ends a 206 at this offset, and says so. */
  endAt?: number;
}

export interface DownloadScript {
  size: number;
  /** One for each request. The last one repeats. */
  steps: DownloadStep[];
  /** Letters, which compress, instead of random bytes. */
  text?: boolean;
  /** Serves it from a second origin, which exposes and allows these headers. */
  crossOrigin?: { expose?: string; allow?: string };
}

export interface DownloadRequest {
  headers: IncomingHttpHeaders;
  status: number;
  /** Bytes of the body that the socket has taken. */
  sent: number;
  closed: boolean;
}
