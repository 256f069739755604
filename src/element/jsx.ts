/* eslint-disable @typescript-eslint/ban-ts-comment -- the errors arise only in some projects that use the declarations */

/** @ts-ignore A project need not have React. */
import type { HTMLAttributes, RefAttributes } from 'react';
import type { DownloadQueueOptions } from '../download/options.js';
import type { DownloadEventMap, UploadEventMap } from '../queue/events.js';
import type { TransferOptions } from '../transfer/transport.js';
import type { DownloadProgress } from './download-progress.js';
import type { UploadProgress } from './upload-progress.js';

type Kebab<Name> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `-${Lowercase<First>}`}${Kebab<Rest>}`
  : '';

/** Each setting as a property and as an attribute, and each event as `on` with its exact name. */
type Props<Settings, Events> = Partial<Settings> & {
  [Name in keyof Settings as Exclude<Kebab<Name>, Name>]?: Extract<Settings[Name], string | number | boolean>;
} & { [Name in keyof Events & string as `on${Name}`]?: (event: Events[Name]) => void };

type AnyElementProps<Host> = HTMLAttributes<Host> & RefAttributes<Host>;

type ViewSetting = 'variant' | 'units' | 'queue' | 'strings' | 'renderRow';
type IntakeSetting =
  | 'multiple'
  | 'directory'
  | 'dropTarget'
  | 'name'
  | 'value'
  | 'required'
  | 'disabled'
  | 'existing'
  | 'removedName'
  | 'afterSubmit'
  | 'sortable'
  | 'camera';

/** What `<upload-progress>` takes in JSX, beside what any element does. */
export type UploadProgressProps = Props<
  TransferOptions & Pick<UploadProgress, ViewSetting | IntakeSetting>,
  UploadEventMap
>;

/** What `<download-progress>` takes in JSX, beside what any element does. */
export type DownloadProgressProps = Props<
  DownloadQueueOptions & Pick<DownloadProgress, ViewSetting | 'saveAs' | 'to'>,
  DownloadEventMap
>;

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
