import { define } from './element/define.js';
import { UploadProgress } from './element/upload-progress.js';
import type { UploadEventMap } from './queue/events.js';

export * from './core.js';
export type * from './element.js';
export { UploadProgress };
export type { UploadProgressProps } from './element/jsx.js';

define('upload-progress', UploadProgress);

declare global {
  interface HTMLElementTagNameMap {
    'upload-progress': UploadProgress;
  }
  // The events bubble, so any element, the document and the window can listen for them.
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it merges into the global interface
  interface GlobalEventHandlersEventMap extends UploadEventMap {}
}
