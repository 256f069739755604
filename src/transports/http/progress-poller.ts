import type { AxiosInstance, AxiosRequestConfig } from 'axios';
import { randomId } from '../../platform/random-id.js';
import type { RequestProgress } from '../../transfer/attempt/request-progress.js';
import { exchange } from './exchange.js';
import { absoluteUrl, withQuery } from './url.js';

const BETWEEN_POLLS_MS = 200;
const MOST_FAILURES = 5;

interface ServerProgress {
  state?: string;
  received?: number;
  size?: number;
}

/** Reads JSON, or nginx's default of JSON between `(` and `);`. It is never evaluated. */
function parse(text = ''): ServerProgress {
  return JSON.parse(text.replace(/^\s*\(|\);?\s*$/g, '')) as ServerProgress;
}

/**
 * Asks the server how much of one request it has, by the convention of nginx's upload-progress module, with one poll
 * in flight. It tags the upload's URL, and returns the function that stops it. It never fails the upload.
 */
export function pollProgress(
  endpoint: string,
  upload: AxiosRequestConfig,
  reporter: RequestProgress,
  instance?: AxiosInstance,
): () => void {
  const tag: [string, string][] = [['X-Progress-ID', randomId()]];
  const controller = new AbortController();
  const poll: AxiosRequestConfig = {
    method: 'GET',
    url: withQuery(endpoint, tag),
    responseType: 'text',
    signal: controller.signal,
    withCredentials: upload.withCredentials,
  };
  if (URL.canParse(endpoint, 'http://page') && absoluteUrl(endpoint).origin === absoluteUrl(upload.url!).origin) {
    // The application's headers may be what lets the poll in. Those about the body are not the poll's.
    const headers = Object.entries(upload.headers ?? {});
    poll.headers = Object.fromEntries(headers.filter(([name]) => !/^(content|upload|tus|idempotency)-/.test(name)));
  }
  upload.url = withQuery(upload.url!, tag);
  reporter.watched = true;

  let failures = 0;
  let polls = 0;
  let timer: ReturnType<typeof setTimeout>;
  const schedule = (): void => {
    if (!controller.signal.aborted && failures < MOST_FAILURES) timer = setTimeout(() => void ask(), BETWEEN_POLLS_MS);
  };
  const ask = async (): Promise<void> => {
    try {
      // The count makes each URL new, so that no cache answers.
      const { response } = await exchange({ ...poll, url: `${poll.url}&_=${++polls}` }, instance);
      const { state, received, size } = parse(response.text);
      // The poll went up through the same queue as the upload, so its answer is true as of now.
      if (state === 'uploading' && received! >= 0) reporter.acknowledge(Number(received), Number(size) || undefined);
      else if (state === 'done' && reporter.handedOver) reporter.acknowledge(Number.MAX_SAFE_INTEGER);
      // A server that is still "starting" long after bytes have left does not know this upload.
      else if (state !== 'starting' || reporter.sent) throw new Error('Not a progress report');
      failures = 0;
    } catch {
      if (++failures === MOST_FAILURES) reporter.watched = false;
    }
    schedule();
  };
  schedule();
  return () => {
    clearTimeout(timer);
    controller.abort();
  };
}
