/* eslint-disable @typescript-eslint/ban-ts-comment -- the errors arise only in some projects that use the declarations */

/** @ts-ignore A project need not have React. */
import type { HTMLAttributes, RefAttributes } from 'react';
import type { DownloadEventMap, UploadEventMap } from '../queue/events.js';
import type { DownloadProgress } from './download-progress.js';
import type { DownloadSettings, TagProps, UploadSettings } from './tag-props.js';
import type { UploadProgress } from './upload-progress.js';

type AnyElementProps<Host> = HTMLAttributes<Host> & RefAttributes<Host>;

/** What `<upload-progress>` takes in JSX, beside what any element does. */
export type UploadProgressProps = TagProps<UploadSettings, UploadEventMap>;

/** What `<download-progress>` takes in JSX, beside what any element does. */
export type DownloadProgressProps = TagProps<DownloadSettings, DownloadEventMap>;

/** @ts-ignore A project may have React without its types. */
declare module 'react' {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- it merges into React's own
  namespace JSX {
    interface IntrinsicElements {
      'upload-progress': AnyElementProps<UploadProgress> & UploadProgressProps;
      'download-progress': AnyElementProps<DownloadProgress> & DownloadProgressProps;
    }
  }
}
