import type { TransferOptions } from '../../transfer/transport.js';

/**
 * - `page`: the page is through with it before the file is handed over, or needs it only afterwards.
 * - `data`: it goes with the job as it is.
 * - `worked-out`: the page turns it into data for this file.
 * - `stays`: it is code that a request needs, so the file is sent by the page.
 */
type Route = 'page' | 'data' | 'worked-out' | 'stays';

/** What becomes of each option when a file is handed over. The type makes a new option choose, so none is dropped unseen. */
const ROUTES: Record<keyof TransferOptions, Route> = {
  endpoint: 'worked-out',
  uploadUrl: 'worked-out',
  cancelEndpoint: 'worked-out',
  progressEndpoint: 'worked-out',
  probe: 'worked-out',
  headers: 'worked-out',
  fields: 'worked-out',
  concurrency: 'worked-out',
  maxSpeed: 'worked-out',
  xsrfCookieName: 'worked-out',
  xsrfHeaderName: 'worked-out',
  withXsrfToken: 'worked-out',
  noCsrf: 'worked-out',
  csrfField: 'worked-out',

  protocol: 'data',
  chunkSize: 'data',
  chunkFormat: 'data',
  parallelChunks: 'data',
  filesPerRequest: 'data',
  maxRequestSize: 'data',
  trustedOrigins: 'data',
  compress: 'data',
  checksum: 'data',
  method: 'data',
  fieldName: 'data',
  valueFrom: 'data',
  successWhen: 'data',
  withCredentials: 'data',
  retries: 'data',
  retryDelay: 'data',
  stallTimeout: 'data',
  responseTimeout: 'data',
  idempotencyKey: 'data',

  transport: 'stays',
  s3: 'stays',
  axios: 'stays',
  alreadyUploaded: 'stays',
  shouldRetry: 'stays',
  isSuccess: 'stays',

  background: 'page',
  persist: 'page',
  persistKey: 'page',
  gatherLimit: 'page',
  accept: 'page',
  multiple: 'page',
  directory: 'page',
  minSize: 'page',
  maxSize: 'page',
  maxFiles: 'page',
  minFiles: 'page',
  maxTotalSize: 'page',
  noDuplicates: 'page',
  deleteEndpoint: 'page',
  imageMax: 'page',
  imageMin: 'page',
  imageType: 'page',
  imageQuality: 'page',
  stripMetadata: 'page',
  crop: 'page',
  decodeImage: 'page',
  validate: 'page',
  transform: 'page',
  manual: 'page',
  noUnloadWarning: 'page',
  noWakeLock: 'page',
};

/** Those of the options that are set and take this route. */
export function optionsOnRoute(options: TransferOptions, route: Route): TransferOptions {
  const takesRoute = ([name]: [string, unknown]): boolean => ROUTES[name as keyof TransferOptions] === route;
  return Object.fromEntries(Object.entries(options).filter(takesRoute));
}
