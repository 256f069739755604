declare module 'axios/lib/adapters/xhr.js' {
  import type { AxiosRequestConfig, AxiosResponse } from 'axios';

  /** `false` where there is no XMLHttpRequest. */
  const xhrAdapter: ((config: AxiosRequestConfig) => Promise<AxiosResponse<unknown>>) | false;
  export default xhrAdapter;
}
