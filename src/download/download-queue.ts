import { downloadStrings } from '../locales/english/downloads.js';
import { addEnglish } from '../locales/translator.js';
import type { DownloadEventMap, ListenerMethod } from '../queue/events.js';
import { engineOf, Queue, sharedQueue } from '../queue/queue.js';
import type { Transfer } from '../transfer/transfer.js';
import { addDownload, downloadDriver } from './download-driver.js';
import type { DownloadOptions, DownloadQueueOptions, DownloadTarget } from './options.js';

const namedQueues = new Map<string, DownloadQueue>();

/** A group of downloads, with a meter of its own. Its total grows as links are added. */
export class DownloadQueue extends Queue {
  declare addEventListener: ListenerMethod<DownloadEventMap>;
  declare removeEventListener: ListenerMethod<DownloadEventMap>;

  /** The queue that `<download-progress>` elements with this `queue` attribute share. */
  static named(name: string): DownloadQueue {
    return sharedQueue(namedQueues, name, () => new DownloadQueue());
  }

  constructor(options: DownloadQueueOptions = {}) {
    super(options, downloadDriver);
    addEnglish(downloadStrings);
  }

  /** Adds a download. Options given here apply to it alone, except those of the whole queue, such as `maxSpeed`. */
  add(url: string | URL, options: DownloadQueueOptions & DownloadTarget = {}): Transfer {
    const engine = engineOf(this);
    return addDownload(engine, engine.owners.main, url, options, options);
  }
}

/** Downloads a URL, with the same `progress`, states and methods as an upload. */
export function download(url: string | URL, options: DownloadOptions = {}): Transfer {
  const queue = options.queue ? DownloadQueue.named(options.queue) : new DownloadQueue(options);
  return queue.add(url, options);
}
