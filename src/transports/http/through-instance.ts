import type { AxiosAdapter, AxiosHeaders, AxiosInstance, AxiosRequestConfig } from 'axios';
import { onDemand } from '../../platform/on-demand.js';

const loadAxios = onDemand(() => import('axios'), 'default');

/**
 * Sends a request through the application's instance. The whole of axios is fetched only where there is neither that nor XHR,
 * as in Node. `take` gets the reply before any interceptor, and gives what those then see as its data.
 */
export async function sendThroughInstance(
  config: AxiosRequestConfig,
  instance: AxiosInstance | undefined,
  sendByXhr: AxiosAdapter | false,
  take: (status: number, headers: AxiosHeaders, data: unknown, url: string) => unknown,
): Promise<void> {
  const client = instance ?? (await loadAxios()).default;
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
      return take(status!, headers, data, client.getUri({ url, baseURL, params, allowAbsoluteUrls: true }));
    },
  });
}
