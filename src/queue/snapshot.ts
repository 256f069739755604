import type { TransferError } from '../transfer/errors.js';
import type { Progress } from '../transfer/progress.js';
import type { Transfer, TransferState } from '../transfer/transfer.js';
import type { EventDetails } from './events.js';
import type { StateCounts } from './totals.js';

/** One file as a view draws it. It is the same object until that file changes. */
export interface Row {
  readonly id: string;
  readonly name: string;
  readonly path: string;
  readonly size: number | null;
  readonly type: string;
  readonly state: TransferState;
  readonly progress: Readonly<Progress>;
  readonly error: TransferError | null;
  /** What it gives a form, once it is done. */
  readonly value: string | null;
  /** The transfer, for commands such as `cancel()` and `remove()`. */
  readonly upload: Transfer;
}

/** A queue as a view draws it. It is frozen, and each part is the same object until that part changes. */
export interface Snapshot {
  readonly uploads: readonly Row[];
  /** The current batch as a whole. */
  readonly progress: Readonly<Progress>;
  readonly counts: Readonly<StateCounts>;
  /** The values of the finished files, in order. */
  readonly value: readonly string[];
  /** The files that the last pick, drop, paste or `addFiles()` left out, and why. */
  readonly rejections: readonly EventDetails['reject'][];
  /** Files are being dragged over one of its drop zones. */
  readonly dragging: boolean;
}
