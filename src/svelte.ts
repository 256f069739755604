import type { HTMLAttributes } from 'svelte/elements';
import type { DownloadProgress } from './element/download-progress.js';
import type { DownloadSettings, TagProps, UploadSettings } from './element/tag-props.js';
import type { UploadProgress } from './element/upload-progress.js';
import type { DownloadEventMap, UploadEventMap } from './queue/events.js';

export type { Row, Snapshot } from './queue/snapshot.js';

declare module 'svelte/elements' {
  interface SvelteHTMLElements {
    'upload-progress': HTMLAttributes<UploadProgress> & TagProps<UploadSettings, UploadEventMap> & { form?: string };
    'download-progress': HTMLAttributes<DownloadProgress> & TagProps<DownloadSettings, DownloadEventMap>;
  }
}
