import { define } from './element/define.js';
import { UploadProgress } from './element/upload-progress.js';
import type { UploadEventMap } from './queue/events.js';

export * from './core.js';
export type * from './element.js';
export { UploadProgress };
export type { UploadProgressProps } from './element/jsx.js';

define('upload-progress', UploadProgress);

// A form's reply was shown under this history entry or the next, so Back and Forward need help.
if ((globalThis.history?.state as { uploadProgress?: unknown } | null | undefined)?.uploadProgress) {
  import('./element/submit/page-history.js').then(({ adoptEntry }) => adoptEntry()).catch(() => {});
}

declare global {
  interface HTMLElementTagNameMap {
    'upload-progress': UploadProgress;
  }
  // The events bubble, so any element, the document and the window can listen for them.
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it merges into the global interface
  interface GlobalEventHandlersEventMap extends UploadEventMap {}
}
