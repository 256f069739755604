import type { DownloadQueueOptions } from '../download/options.js';
import type { TransferOptions } from '../transfer/transport.js';
import type { DownloadProgress } from './download-progress.js';
import type { UploadProgress } from './upload-progress.js';

type Kebab<Name> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `-${Lowercase<First>}`}${Kebab<Rest>}`
  : '';

type ViewSetting = 'variant' | 'units' | 'queue' | 'strings' | 'renderRow';
type IntakeSetting =
  | 'dropTarget'
  | 'name'
  | 'required'
  | 'disabled'
  | 'existing'
  | 'removedName'
  | 'afterSubmit'
  | 'sortable'
  | 'camera'
  | 'preview';

export type UploadSettings = TransferOptions &
  Pick<UploadProgress, ViewSetting | IntakeSetting> & { value: string | readonly string[] | null };
export type DownloadSettings = DownloadQueueOptions & Pick<DownloadProgress, ViewSetting | 'saveAs' | 'to'>;

/** A template may give a number as text. */
type OrText<Value> = Value extends number ? Value | `${Value}` : Value;

/** Each setting as a property and as an attribute. */
export type WithAttributes<Settings> = { [Name in keyof Settings]?: OrText<Settings[Name]> } & {
  [Name in keyof Settings as Exclude<Kebab<Name>, Name>]?: OrText<Extract<Settings[Name], string | number | boolean>>;
};

/** The same, and each event as `on` with its exact name. */
export type TagProps<Settings, Events> = WithAttributes<Settings> & {
  [Name in keyof Events & string as `on${Name}`]?: (event: Events[Name]) => void;
};
