import { define } from './element/define.js';
import { DownloadProgress } from './element/download-progress.js';
import type { DownloadEventMap } from './queue/events.js';

export { download, DownloadQueue } from './download/download-queue.js';
export type { Destination, DownloadOptions, DownloadQueueOptions, DownloadTarget } from './download/options.js';
export type { DownloadProgressProps } from './element/jsx.js';
export { DownloadProgress, type DownloadEventMap };

define('download-progress', DownloadProgress);

declare global {
  interface HTMLElementTagNameMap {
    'download-progress': DownloadProgress;
  }
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it merges into the global interface
  interface GlobalEventHandlersEventMap extends DownloadEventMap {}
}
