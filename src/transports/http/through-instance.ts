import type { AxiosAdapter, AxiosInstance, AxiosRequestConfig } from 'axios';
import type { TransferResponse } from '../../transfer/response.js';
import { plainHeaders, toResponse } from './to-response.js';

/** Sends a request through an instance of axios. `take` gets the reply before any interceptor does. */
export async function sendThroughInstance(
  client: AxiosInstance,
  config: AxiosRequestConfig,
  sendByXhr: AxiosAdapter | false,
  take: (response: TransferResponse, url: string) => unknown,
): Promise<void> {
  // Only XHR reports an upload's progress in every browser. An adapter that the application wrote is left alone.
  if (sendByXhr && typeof client.defaults.adapter !== 'function') config.adapter = sendByXhr;
  // Node's adapter adds the boundary, but only to a type that it is given.
  if (!sendByXhr && config.data instanceof FormData) config.headers!['content-type'] = 'multipart/form-data';
  await client.request({
    ...config,
    transformRequest: [],
    allowAbsoluteUrls: true,
    transformResponse(data: unknown, headers, status) {
      const { url, baseURL, params } = this as { url?: string; baseURL?: string; params?: unknown };
      const response = toResponse(status!, plainHeaders(headers), data);
      take(response, client.getUri({ url, baseURL, params, allowAbsoluteUrls: true }));
      return response.body;
    },
  });
}
