import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { absoluteUrl } from './url.js';

/** Where a request really goes: the application's axios instance may have a base URL. */
export function requestUrl({ options }: RunningAttempt, url: string): URL {
  return absoluteUrl(options.axios?.getUri({ url, params: null, allowAbsoluteUrls: true }) ?? url);
}
