import type { AxiosInstance } from 'axios';
import type { TransferError } from '../errors.js';
import type { TransferResponse } from '../response.js';
import type { Transfer } from '../transfer.js';
import type { S3Signer } from './s3-options.js';
import type { FieldValues, HeaderValues, MaybePromise, NamedValues } from './values.js';

/** A value, or a function that is asked for it before every request. */
export type PerRequest<Value> = Value | ((upload: Transfer) => MaybePromise<Value>);
/** Bytes, or text such as `500 kB`, `1.5GB` or `8 MiB`. */
export type Size = number | string;
export type Protocol = 'form' | 'raw' | 'chunked' | 'tus' | 's3' | 'azure' | 'active-storage' | 'filepond' | 'submit';
export type ChunkFormat = 'plupload' | 'dropzone' | 'resumable' | 'flow' | 'content-range' | 'blueimp' | 'cloudinary';
export type Compression = 'gzip' | 'deflate';
export type ChecksumAlgorithm = 'sha-256' | 'sha-1' | 'md5';

/** Every option but `transport`, whose type refers back to the options. */
export interface Settings {
  /** Where files go. `{name}` and `{path}` in the URL become the file's. @attribute */
  endpoint?: PerRequest<string>;
  /** How files are sent. @attribute @default 'form' */
  protocol?: Protocol;
  /** The bytes in a chunk or part: each protocol has its own default. @attribute */
  chunkSize?: Size;
  /** Chunks of one file in flight, in the numbered formats and on tus with concatenation. @attribute @default 1 */
  parallelChunks?: number;
  /** With `form`: the most files in one request. Each keeps its own row. @attribute @default 1 */
  filesPerRequest?: number;
  /** The most bytes in such a request. A larger file goes alone. @attribute @default '8 MB' */
  maxRequestSize?: Size;
  /** With `tus`: an upload that the application has already created for the file. @attribute */
  uploadUrl?: PerRequest<string | undefined>;
  /** Whose requests `chunked` sends. @attribute @default 'plupload' */
  chunkFormat?: ChunkFormat;
  /** Gets a `DELETE` with a chunk's fields when a `chunked` upload is cancelled. @attribute */
  cancelEndpoint?: string;
  /** Other origins whose tus upload URLs get the application's headers and cookies, separated by spaces. @attribute */
  trustedOrigins?: string;
  /** The application's own functions for signing S3 requests, used instead of the routes under `endpoint`. */
  s3?: S3Signer;
  /** Lists unfinished uploads after a reload, and goes on with them. @attribute @default false */
  persist?: boolean;
  /** Names the destination for resuming, in place of `endpoint` and `fields`. Only a digest is stored. @attribute */
  persistKey?: string;
  /** Compresses request bodies, except those of types that are compressed already. @attribute */
  compress?: Compression;
  /** Sends a digest with every body, and puts the whole file's on `upload.checksum`. @attribute */
  checksum?: ChecksumAlgorithm;
  /** Given the file's checksum before sending. A truthy answer skips the file, and becomes the response's `body`. */
  alreadyUploaded?: (checksum: string, upload: Transfer) => unknown;
  /** The most of a generated stream that is gathered for a protocol that needs its length. @attribute @default '512 MB' */
  gatherLimit?: Size;
  /** Bytes per second for the whole queue, or text such as `500 kB/s` or `8 Mbit/s`. 0 is no limit. @attribute */
  maxSpeed?: number | string;
  /** The HTTP method: by default `POST` for multipart bodies, and `PUT` for `raw` and `content-range`. @attribute */
  method?: string;
  /** The multipart field of the file: by default the wrapped input's `name`, else `file`. @attribute */
  fieldName?: string;
  /** Request headers; JSON in the attribute. `null` leaves a header out. @attribute */
  headers?: PerRequest<HeaderValues | NamedValues>;
  /** Fields sent with each file; JSON in the attribute. `raw` puts them in the query. @attribute */
  fields?: PerRequest<FieldValues | NamedValues>;
  /** Picks a file's form value out of a JSON reply, as in `id` or `data.files[0].url`. @attribute */
  valueFrom?: string;
  /** What a 2xx reply must have for the file to be done: `code=200`, or a path such as `data.id` that is not empty. @attribute */
  successWhen?: string;
  /** Sends cookies across origins. @attribute @default false */
  withCredentials?: boolean;
  /** The cookie that holds the XSRF token: by default axios's `XSRF-TOKEN`. @attribute */
  xsrfCookieName?: string;
  /** The header that carries the XSRF token: by default axios's `X-XSRF-TOKEN`. @attribute */
  xsrfHeaderName?: string;
  /** Sends the XSRF token to an endpoint on another origin too. @attribute @default false */
  withXsrfToken?: boolean;
  /** Does not send the CSRF token that the page has in a meta tag, a hidden field or a cookie. @attribute @default false */
  noCsrf?: boolean;
  /** The page's hidden field that goes with each upload as its CSRF token. By default one with `csrf` or `xsrf` in its name. @attribute */
  csrfField?: string;
  /** The application's own axios instance, with its base URL, headers and interceptors. */
  axios?: AxiosInstance;
  /** The types that may be added, as on a file input. @attribute */
  accept?: string;
  /** Lets one pick, drop or paste bring several files. @attribute @default false */
  multiple?: boolean;
  /** Makes the picker choose a folder. @attribute @default false */
  directory?: boolean;
  /** The smallest file that may be added. @attribute */
  minSize?: Size;
  /** The largest file that may be added. @attribute */
  maxSize?: Size;
  /** The most files of this element that the list may hold, not counting cancelled ones. @attribute */
  maxFiles?: number;
  /** The fewest files with which the form may be sent. @attribute */
  minFiles?: number;
  /** The most bytes that this element's files may have together. @attribute */
  maxTotalSize?: Size;
  /** Refuses a file that is on the list already, with the code `duplicate`. @attribute @default false */
  noDuplicates?: boolean;
  /** Gets a `DELETE`, with `{value}` filled in, when the person removes a finished file. A function gives the URL, or deletes by itself. @attribute */
  deleteEndpoint?: string | ((upload: Transfer) => unknown);
  /** `2048` or `1920x1080`: larger pictures are scaled down to fit. @attribute */
  imageMax?: number | string;
  /** `800` or `800x600`: smaller pictures are refused. @attribute */
  imageMin?: number | string;
  /** What pictures are converted to. @attribute */
  imageType?: 'jpeg' | 'png' | 'webp';
  /** From 0 to 1, for the JPEG and WebP that are made. @attribute @default 0.85 */
  imageQuality?: number;
  /** Removes place, camera and other metadata from pictures and videos, and refuses those that it cannot clean. @attribute @default false */
  stripMetadata?: boolean;
  /** `free`, or a ratio such as `1:1`. The person crops and turns each picture before it is sent. @attribute */
  crop?: string;
  /** Decodes a picture that the browser cannot, such as a HEIC, for thumbnails, `preview`, `crop` and the `image-*` options. */
  decodeImage?: (file: File) => MaybePromise<Blob | ImageBitmap | null | void>;
  /** Checks a file before it is sent. `false`, a message or a thrown error fails it, with the code `type`. */
  validate?: (file: File, upload: Transfer) => MaybePromise<boolean | string | Error | null | void>;
  /** Gives what to send in a file's place, such as a smaller photo. Size rules apply to the result. */
  transform?: (file: File, upload: Transfer) => MaybePromise<Blob | null | void>;
  /** Added files wait for `start()`. @attribute @default false */
  manual?: boolean;
  /** Requests in flight. Unset, uploads start at 4 and follow the link. @attribute @default 4 */
  concurrency?: number;
  /** Automatic retries in a row. Acknowledged progress resets the count. @attribute @default 5 */
  retries?: number;
  /** Seconds before the first retry. It doubles each time up to 30, less up to half at random. @attribute @default 0.5 */
  retryDelay?: number;
  /** Seconds of silence while sending, after which the request is aborted and retried. 0 is no limit. @attribute @default 30 */
  stallTimeout?: number;
  /** Seconds to wait for the reply after the last byte. By default there is no limit. @attribute */
  responseTimeout?: number;
  /** Where the server reports the bytes it has received. Percent, speed and time left then follow that. @attribute */
  progressEndpoint?: string;
  /** Over HTTP/2, small `HEAD` requests confirm how far an upload has come. Its value, if any, is the URL to ask; by default the endpoint. @attribute @default false */
  probe?: boolean | string;
  /** Sends an `Idempotency-Key` header that stays the same for every try of a file. @attribute @default false */
  idempotencyKey?: boolean;
  /** Lets the page close without a warning while work is unfinished. @attribute @default false */
  noUnloadWarning?: boolean;
  /** Lets the screen sleep while sending. @attribute @default false */
  noWakeLock?: boolean;
  /** Decides whether an error is retried, within `retries`. `undefined` leaves it to the default. */
  shouldRetry?: (error: TransferError, upload: Transfer) => MaybePromise<boolean | undefined>;
  /** Decides whether a reply means that the server took the file. `undefined` leaves it to the default. */
  isSuccess?: (response: TransferResponse, upload: Transfer) => MaybePromise<boolean | undefined>;
}
