import type {
  AxiosAdapter,
  AxiosError,
  AxiosHeaders,
  AxiosInstance,
  AxiosRequestConfig,
  AxiosResponse,
  InternalAxiosRequestConfig,
} from 'axios';
import xhrAdapter from 'axios/lib/adapters/xhr.js';
import { exportOnDemand } from '../../platform/on-demand.js';
import { networkError, toTransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { RequestReporter } from '../../transfer/transport.js';
import type { Reply } from './request.js';
import { plainHeaders, toResponse } from './to-response.js';
import { absoluteUrl } from './url.js';

export { toResponse };

const loadInstanceSender = exportOnDemand(() => import('./through-instance.js'), 'sendThroughInstance');
const loadAxiosSender = exportOnDemand(() => import('./through-axios.js'), 'sendThroughAxios');

/**
 * The one place that calls axios. It resolves with a reply of any status.
 *
 * Without an instance from the application it calls axios's XHR adapter directly, which is 10 kB less to load.
 */
export async function exchange(
  config: AxiosRequestConfig,
  instance?: AxiosInstance,
  reporter?: Pick<RequestReporter, 'report' | 'reportReply'>,
  onStatus?: (status: number) => void,
): Promise<Reply> {
  let response: TransferResponse | undefined;
  let xhr: XMLHttpRequest | undefined;
  let url = config.url!;
  const { onUploadProgress } = config;
  config.onUploadProgress =
    reporter &&
    ((progress) => {
      onUploadProgress?.(progress);
      reporter.report(progress.loaded, progress.total, (progress.event as Event | undefined)?.timeStamp);
    });
  config.onDownloadProgress = ({ loaded, event }) => {
    xhr = (event as Event | undefined)?.target as XMLHttpRequest | undefined;
    if (xhr?.status) onStatus?.(xhr.status);
    reporter?.reportReply(loaded);
  };
  const take = (reply: AxiosResponse<unknown>): AxiosResponse<unknown> => {
    xhr = reply.request as XMLHttpRequest;
    return Object.assign(reply, { headers: plainHeaders(reply.headers as AxiosHeaders) });
  };
  // Headers cross as plain objects, because another copy of axios does not know this one's class for them.
  const sendByXhr = (final: AxiosRequestConfig): Promise<AxiosResponse<unknown>> =>
    (xhrAdapter as AxiosAdapter)({ ...final, headers: { ...final.headers } } as InternalAxiosRequestConfig).then(
      take,
      (error: AxiosError) => {
        if (error.response) take(error.response);
        throw error;
      },
    );
  try {
    if (xhrAdapter && !instance) {
      config.xsrfCookieName ??= 'XSRF-TOKEN';
      config.xsrfHeaderName ??= 'X-XSRF-TOKEN';
      const { status, headers, data } = await sendByXhr(config);
      response = toResponse(status, headers as Record<string, string>, data);
    } else {
      const send = instance ? (await loadInstanceSender()).bind(undefined, instance) : await loadAxiosSender();
      await send(config, xhrAdapter && sendByXhr, (reply, sentUrl) => ([response, url] = [reply, sentUrl]));
    }
  } catch (thrown) {
    (config.signal as AbortSignal).throwIfAborted();
    if (!response) {
      const sent = xhr ?? ((thrown as AxiosError | undefined)?.request as unknown);
      throw sent ? networkError(thrown) : toTransferError(thrown, 'The request to "endpoint"');
    }
    // An interceptor that rejects a 2xx reply has found an error in it.
    if (response.status < 300) return { response, vetoed: true };
  }
  if (!response) throw networkError();
  const finalUrl = xhr?.responseURL;
  response.url = finalUrl;
  return { response, xhr, redirected: !!finalUrl && finalUrl !== absoluteUrl(url).href.split('#')[0] };
}
