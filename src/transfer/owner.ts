import type { TransferError } from './errors.js';
import { goesWithForm, type Status } from './lifecycle.js';
import type { TransferOptions } from './transport.js';

/** What was given and brought no file, and why. */
export interface LeftOut {
  name: string;
  error: TransferError;
}

/** What the queue may ask of an element. */
export interface OwnerElement {
  /** Opens its file picker, and returns whether it did. */
  askForFiles(): boolean;
  /** Takes files as if the person had given them to it. */
  receive(files: File[], leftOut?: LeftOut[]): void;
  form(): HTMLFormElement | null;
  /** Resolves once it has offered its pictures for cropping, and rejects if the editor cannot be loaded. */
  loadCropping(): Promise<void>;
}

/** What an owner counts its transfers by. Those that are held for their form are not among the `held`. */
type Tally = Status['kind'] | 'held-for-form';

/**
 * The element, or the bare queue, that added a transfer. A transfer's rules, destination and form value come from its
 * owner alone.
 */
export class Owner {
  /** The options that were set on the element. They are laid over the queue's own. */
  ownOptions: TransferOptions = {};
  /** The element's name in its form. */
  name = '';
  /** Whether the element is in the page, and uses this queue. The bare queue always is. */
  present = true;
  /** Whether it is a form field that takes one file. */
  single = false;
  /** Whether it only shows the queue. */
  passive = false;
  /** The element, while it is in the page. */
  element?: OwnerElement;
  /** How many of its finished files are being deleted from the server. */
  deleting = 0;
  /** How many of its listed transfers have each kind of status. */
  readonly #counts: Partial<Record<Tally, number>> = {};

  /** How many of its listed transfers have one of these kinds of status. */
  count(...kinds: Tally[]): number {
    return kinds.reduce((sum, kind) => sum + (this.#counts[kind] ?? 0), 0);
  }

  /** Those that go on without anybody's help. */
  get running(): number {
    return this.count('queued', 'active', 'pausing', 'retrying', 'offline');
  }

  /** Those that are under way or wait to be. A file that is only chosen in a form is not. */
  get inProgress(): number {
    return this.running + this.count('held', 'paused');
  }

  /** Those that count against `maxFiles`: all but the cancelled. */
  get occupied(): number {
    return this.inProgress + this.count('held-for-form', 'needs-file', 'done', 'failed');
  }

  tally(status: Status, change: 1 | -1): void {
    const kind = status.kind === 'held' && goesWithForm(status) ? 'held-for-form' : status.kind;
    this.#counts[kind] = (this.#counts[kind] ?? 0) + change;
  }
}

export function sumOver(owners: Iterable<Owner>, figure: (owner: Owner) => number): number {
  let sum = 0;
  for (const owner of owners) sum += figure(owner);
  return sum;
}
