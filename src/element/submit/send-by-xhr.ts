import { networkError } from '../../transfer/errors.js';
import { exchange } from '../../transports/http/exchange.js';
import { readReply, replyOf, type FormReply, type ReplyHead } from './form-reply.js';
import type { ProgressListener, Send } from './submission.js';

export interface XhrRequest {
  method: string;
  /** An absolute URL. */
  url: string;
  headers: Record<string, string>;
  body: unknown;
  withCredentials?: boolean;
}

/** Sends a request as it is given: with no token, header or retry of ours. */
export function sendByXhr({ method, url, headers, body, withCredentials }: XhrRequest): Send {
  return async (progress, signal) => {
    const redirects = watchRedirects(url);
    try {
      const config = { method, url, data: body, withCredentials, withXSRFToken: false, signal };
      const allHeaders = { 'content-type': false, ...headers };
      const xhr = (await exchange({ ...config, headers: allHeaders, responseType: 'blob' }, undefined, progress)).xhr!;
      const head = headOf(xhr, url);
      head.redirected ||= redirects.seen();
      return await readReply(head, (xhr.response as Blob | null) ?? new Blob());
    } finally {
      redirects.stop();
    }
  };
}

/** XHR does not tell of a redirect that leads back to the same URL, but the request's timing does. */
function watchRedirects(url: string): { seen(): boolean; stop(): void } {
  const startMs = performance.now();
  let seen = false;
  const note = (entries: PerformanceEntryList): boolean =>
    (seen ||= (entries as PerformanceResourceTiming[]).some(
      ({ name, initiatorType, redirectStart, startTime }) =>
        withoutHash(name) === withoutHash(url) &&
        initiatorType === 'xmlhttprequest' &&
        redirectStart > 0 &&
        startTime >= startMs - 1,
    ));
  const observer = new PerformanceObserver((list) => note(list.getEntries()));
  observer.observe({ type: 'resource' });
  return { seen: () => note(observer.takeRecords()), stop: () => observer.disconnect() };
}

export function withoutHash(url: string): string {
  return url.split('#')[0]!;
}

function headOf(xhr: XMLHttpRequest, askedUrl: string): ReplyHead {
  const lines = xhr.getAllResponseHeaders().matchAll(/^([^:\r\n]+): ?(.*)$/gm);
  const headers = Object.fromEntries([...lines].map(([, name, value]) => [name!.toLowerCase(), value!]));
  const { status, statusText, responseURL: url } = xhr;
  return { status, statusText, headers, url, redirected: url !== withoutHash(askedUrl) };
}

/** Follows a request that somebody else is about to send. It learns of the reply before their `load` listener does. */
export function followXhr(xhr: XMLHttpRequest, url: string): { send: Send; aborted: Promise<unknown> } {
  let listener: ProgressListener | undefined;
  xhr.upload.addEventListener('progress', ({ loaded, total, timeStamp }) => listener?.report(loaded, total, timeStamp));
  xhr.addEventListener('progress', ({ loaded }) => listener?.reportReply(loaded));
  const reply = new Promise<FormReply>((resolve, reject) => {
    xhr.addEventListener('readystatechange', () => {
      if (xhr.readyState !== xhr.DONE || !xhr.status) return;
      const text = typeof xhr.response === 'string' ? xhr.response : '';
      resolve(replyOf(headOf(xhr, url), new Blob([text]), text));
    });
    for (const type of ['error', 'timeout']) xhr.addEventListener(type, () => reject(networkError()));
  });
  // It may fail before anybody waits for it.
  reply.catch(() => {});
  return {
    send: (progress) => ((listener = progress), reply),
    aborted: new Promise((resolve) => xhr.addEventListener('abort', resolve)),
  };
}
