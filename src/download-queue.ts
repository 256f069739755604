import { nameFromUrl } from './download/file-name.js';
import type { DownloadOptions, DownloadQueueOptions, DownloadTarget } from './download/options.js';
import { onDemand } from './platform/on-demand.js';
import type { Attempt } from './queue/attempt.js';
import type { DownloadEventMap, ListenerMethod } from './queue/events.js';
import type { TransferOptions } from './queue/options.js';
import { Queue } from './queue/queue.js';
import { Transfer } from './queue/transfer.js';
import type { TransferResponse } from './queue/transport.js';
import { isReachable } from './transports/connectivity.js';

const namedQueues = new Map<string, DownloadQueue>();
const loadTransport = onDemand(() => import('./download/fetch-download.js'));

/** A group of downloads, with a meter of its own. Its total grows as links are added. */
export class DownloadQueue extends Queue {
  declare addEventListener: ListenerMethod<DownloadEventMap>;
  declare removeEventListener: ListenerMethod<DownloadEventMap>;

  readonly #targets = new WeakMap<Transfer, [url: string, target: DownloadTarget]>();

  /** The queue that `<download-progress>` elements with this `queue` attribute share. */
  static named(name: string): DownloadQueue {
    if (!namedQueues.has(name)) namedQueues.set(name, new DownloadQueue());
    return namedQueues.get(name)!;
  }

  constructor(options: DownloadQueueOptions = {}) {
    super('download', options);
  }

  /** Adds a download. Options given here apply to it alone, except those of the whole queue, such as `maxSpeed`. */
  add(url: string | URL, options: DownloadQueueOptions & DownloadTarget = {}): Transfer {
    return this.take(url, options, options);
  }

  /** @internal */
  take(url: string | URL, target: DownloadTarget, scope: TransferOptions): Transfer {
    if (!url) throw new TypeError('A download needs a URL.');
    const name = target.name ?? target.fallbackName ?? nameFromUrl(String(url)) ?? 'download';
    const download = new Transfer(this, { name, size: null }, scope);
    this.#targets.set(download, [String(url), target]);
    this.admit(download, this.optionsFor(scope));
    return download;
  }

  /** @internal */
  async send(attempt: Attempt<never>): Promise<TransferResponse> {
    return (await loadTransport()).fetchDownload(attempt, ...this.#targets.get(attempt.upload)!);
  }

  /** @internal */
  async discard({ upload }: Attempt): Promise<void> {
    (await loadTransport()).discardDownload(upload, this.#targets.get(upload)![1]);
  }

  /** @internal */
  isReachable(attempt: Attempt): Promise<boolean> {
    return isReachable(attempt);
  }
}

/** Downloads a URL, with the same `progress`, states and methods as an upload. */
export function download(url: string | URL, options: DownloadOptions = {}): Transfer {
  const queue = options.queue ? DownloadQueue.named(options.queue) : new DownloadQueue(options);
  return queue.add(url, options);
}
