import type { AxiosRequestConfig } from 'axios';
import type { RequestProgress } from '../../transfer/attempt/request-progress.js';
import { hopProtocolOf } from './hop-protocols.js';

const BETWEEN_MARKERS_MS = 500;
/** A request that is smaller, or over sooner, is confirmed well enough by its own response. */
const LEAST_BYTES = 500_000;
const FIRST_MARKER_MS = 250;
const MOST_FAILURES = 3;

/** What the browser has counted of a request. */
type Count = [loaded: number, total?: number];

/**
 * The markers of one HTTP/2 connection. That is one stream of bytes, so a request queues behind all that the browser has counted
 * so far, and any response to it proves that the server has those.
 */
class Connection {
  readonly #counts = new Map<RequestProgress, Count>();
  #markedMs = -Infinity;
  #failures = 0;
  #refused = false;
  /** A response that CORS hides still confirms, but its status cannot be read. */
  #mode: RequestMode = 'cors';
  /** Whether a marker has been sent to find out the protocol. */
  #hasAsked = false;

  constructor(
    private readonly origin: string,
    private readonly credentials: RequestCredentials,
  ) {}

  /** Returns the function that takes the request's counts, unless a marker would prove nothing. */
  watch(request: RequestProgress, url: string): ((...count: Count) => void) | undefined {
    if (!this.#mayHelp) return;
    this.#counts.set(request, [0]);
    request.watched = this.#isOrdered;
    // A marker follows a report at once, so that it stands for a fresh count, and a stalled upload sends none.
    return (...count) => {
      if (!this.#counts.has(request)) return;
      this.#counts.set(request, count);
      const nowMs = performance.now();
      const isDue = nowMs - this.#markedMs >= BETWEEN_MARKERS_MS && nowMs - request.startMs >= FIRST_MARKER_MS;
      if (isDue && this.#mayHelp) void this.#mark(url);
      // The buffers have swallowed it whole, and no marker is on its way to say more.
      else if (count[0] === count[1] && this.#markedMs < request.startMs) request.watched = false;
    };
  }

  forget(request: RequestProgress): void {
    this.#counts.delete(request);
    // An outage ends the markers only for the requests that met it.
    if (!this.#counts.size) this.#failures = 0;
  }

  get #isOrdered(): boolean {
    return hopProtocolOf(this.origin) === 'h2';
  }

  get #mayHelp(): boolean {
    const isUnknown = !this.#hasAsked && !hopProtocolOf(this.origin);
    return (this.#isOrdered || isUnknown) && !this.#refused && this.#failures < MOST_FAILURES;
  }

  async #mark(url: string): Promise<void> {
    const counts = [...this.#counts];
    const mode = this.#mode;
    const askedMs = (this.#markedMs = performance.now());
    this.#hasAsked = true;
    try {
      const redirect = mode === 'cors' ? 'manual' : 'follow';
      const { credentials } = this;
      const { status } = await fetch(url, { method: 'HEAD', cache: 'no-store', credentials, mode, redirect });
      this.#failures = 0;
      this.#refused ||= status === 429;
      if (this.#isOrdered)
        for (const [request, [loaded, total]] of counts) request.acknowledge(loaded, total, undefined, askedMs);
    } catch {
      if (mode === 'cors' && this.origin !== location.origin) this.#mode = 'no-cors';
      else this.#failures++;
    }
    if (!this.#mayHelp) for (const request of this.#counts.keys()) request.watched = false;
  }
}

const connections = new Map<string, Connection>();

/** Has markers to `url` confirm a request that goes to the same origin. Returns the function that stops that. */
export function sendMarkers(url: URL, upload: AxiosRequestConfig, request: RequestProgress): (() => void) | undefined {
  if (request.bytes < LEAST_BYTES || !globalThis.location) return;
  // Requests with cookies and those without have connections of their own.
  const credentials = upload.withCredentials || url.origin === location.origin ? 'include' : 'omit';
  const key = `${url.origin} ${credentials}`;
  const connection = connections.get(key) ?? new Connection(url.origin, credentials);
  connections.set(key, connection);
  const count = connection.watch(request, url.href);
  if (!count) return;
  const listener = ({ loaded, total }: ProgressEvent): void => count(loaded, total);
  // axios passes on only three reports a second, so its first one leads to the browser's own.
  upload.onUploadProgress = ({ event }) =>
    ((event as Event | undefined)?.target as XMLHttpRequestUpload | undefined)?.addEventListener('progress', listener);
  return () => connection.forget(request);
}
