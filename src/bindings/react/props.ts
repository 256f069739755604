import type { HTMLAttributes, ReactNode } from 'react';
import type { UploadSettings } from '../../element/tag-props.js';
import type { UploadEventMap } from '../../queue/events.js';
import type { Transfer } from '../../transfer/transfer.js';

type Handlers = {
  [Type in keyof UploadEventMap as Type extends `upload-${infer Name}` ? `onUpload${Capitalize<Name>}` : never]?: (
    event: UploadEventMap[Type],
  ) => void;
};

/** Leaves it to `value` to say which type is meant. */
type NotInferred<Type> = [Type][Type extends unknown ? 0 : never];

/** Gives a row's content. `usual` stands for the usual content, which is always drawn first. `undefined` keeps that alone. */
export type JsxRowRenderer = (upload: Transfer, usual: ReactNode) => ReactNode;

/**
 * What `<UploadProgress>` takes, beside the element's properties and a handler for each event, such as `onUploadSuccess`.
 * `Value` is `string[]` for several files, and `string` for one.
 */
export interface UploadProgressProps<Value extends string | readonly string[] = string | string[]>
  extends
    Partial<Omit<UploadSettings, 'value' | 'renderRow'>>,
    Handlers,
    Omit<HTMLAttributes<HTMLElement>, 'onChange' | 'defaultValue'> {
  /** The values of the stored files. With it, the application owns them, and a form's reset leaves them alone. */
  value?: Value | null;
  /** The person or a finished upload has changed the value. */
  onChange?(value: NotInferred<Value>): void;
  /** Draws each row with JSX. */
  renderRow?: JsxRowRenderer;
  /** The `id` of a form elsewhere in the page. */
  form?: string;
}
