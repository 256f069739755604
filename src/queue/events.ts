import type { TransferError } from '../transfer/errors.js';
import type { Progress } from '../transfer/progress.js';
import type { TransferResponse } from '../transfer/response.js';
import type { Transfer, TransferState } from '../transfer/transfer.js';

/** The `detail` of each event, by its name after the `upload-` prefix. */
export interface EventDetails {
  /** Before a file joins. Cancelable. */
  add: { upload: Transfer };
  /** A file broke a rule, and did not join. `count` is set when the event stands for a whole refused list. */
  reject: { file: File; error: TransferError; count?: number };
  /** Its first attempt begins. */
  start: { upload: Transfer };
  /** At most ten times a second, for the queue. `uploads` are those that are moving. */
  progress: { progress: Progress; uploads: Transfer[] };
  /** Any change of state. */
  state: { upload: Transfer; previous: TransferState };
  /** The server took the file. */
  success: { upload: Transfer; response: TransferResponse };
  /** It failed, and will not be tried again by itself. */
  error: { upload: Transfer; error: TransferError; response: TransferResponse | null };
  /** It was cancelled, or removed while unfinished. */
  cancel: { upload: Transfer };
  /** It left the list. */
  remove: { upload: Transfer };
  /** It has another place in the list. */
  move: { upload: Transfer; from: number; to: number };
  /** Nothing is left to do. */
  complete: { done: Transfer[]; failed: Transfer[]; cancelled: Transfer[] };
}

export type EventName = keyof EventDetails;
export type TransferEventMap<Prefix extends string> = {
  [Name in EventName as `${Prefix}-${Name}`]: CustomEvent<EventDetails[Name]>;
};
export type UploadEventMap = TransferEventMap<'upload'> & {
  /** With `protocol="submit"`: the form's reply is here, and is about to be followed or shown. Cancelable. */
  'upload-submitted': CustomEvent<{ response: TransferResponse }>;
};
export type DownloadEventMap = TransferEventMap<'download'>;

/** The type of `addEventListener` and `removeEventListener` on a target with these events. */
export type ListenerMethod<Events> = (<Type extends keyof Events>(
  type: Type,
  listener: (event: Events[Type]) => void,
  options?: boolean | AddEventListenerOptions,
) => void) &
  EventTarget['addEventListener'];
