import type { Requester } from '../../transfer/attempt/requester.js';
import { absoluteUrl } from './url.js';

/** Where a request really goes: the application's axios instance may have a base URL. */
export function requestUrl({ options }: Requester, url: string): URL {
  return absoluteUrl(options.axios?.getUri({ url, params: null, allowAbsoluteUrls: true }) ?? url);
}
