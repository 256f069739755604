import type { AxiosRequestConfig } from 'axios';
import type { RequestProgress } from '../../transfer/attempt/request-progress.js';
import type { Requester } from '../../transfer/attempt/requester.js';
import { sendMarkers } from './markers.js';
import { pollProgress } from './progress-poller.js';
import { requestUrl } from './request-url.js';

/** Finds out how much of a request the server has, by `progressEndpoint` or `probe`. Returns the function that stops that. */
export function followServerCount(
  requester: Requester,
  upload: AxiosRequestConfig,
  request: RequestProgress,
): (() => void) | undefined {
  const { progressEndpoint, axios } = requester.options;
  if (progressEndpoint) return pollProgress(progressEndpoint, upload, request, axios);
  const { origin } = requestUrl(requester, upload.url!);
  const url = markerUrl(requester, origin);
  if (url.origin !== origin) return;
  const withCredentials = upload.withCredentials ?? axios?.defaults.withCredentials;
  return sendMarkers(url, Object.assign(upload, { withCredentials }), request);
}

/** It is never the URL of one file, where a tus server would take a `HEAD` for another client and end the upload. */
function markerUrl(requester: Requester, origin: string): URL {
  const { probe, endpoint } = requester.options;
  if (typeof probe === 'string') return requestUrl(requester, probe);
  const url = typeof endpoint === 'string' && !endpoint.includes('{') ? requestUrl(requester, endpoint) : undefined;
  return url?.origin === origin ? url : new URL(origin);
}
