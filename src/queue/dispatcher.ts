import type { Status } from '../transfer/lifecycle.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import type { Owner } from '../transfer/owner.js';
import type { Transfer, TransferState } from '../transfer/transfer.js';
import type { EventDetails, EventName } from './events.js';

/** A part of the package that follows a queue. It is called directly, so that no event objects are built for it. */
export interface QueueObserver {
  /** Hears an event before the queue's listeners. Returns `false` to cancel an `add`. */
  onEvent?<Name extends EventName>(name: Name, detail: EventDetails[Name]): boolean | void;
  /** A transfer joined or left the list, or its kind of status or its destination changed. Call no page code here. */
  onChange?(transfer: ManagedTransfer): void;
  /** A file that was given to this owner did not join. */
  onReject?(owner: Owner, detail: EventDetails['reject']): void;
  /** Time has passed, or something changed that has no event. */
  refresh?(): void;
}

/** Tells a queue's observers and listeners what happens. */
export class Dispatcher {
  readonly observers = new Set<QueueObserver>();
  /** Most queues are heard only through their element, and then need not build an event for every file. */
  hasListeners = false;
  /** Goes up whenever observers are told of anything. */
  version = 0;
  /** The files that the last addition left out. */
  readonly rejections: EventDetails['reject'][] = [];

  constructor(
    readonly target: EventTarget,
    /** What the names of the events begin with. */
    readonly prefix: string,
  ) {}

  /** Returns `false` when a listener cancelled the event. */
  emit<Name extends EventName>(name: Name, detail: EventDetails[Name]): boolean {
    let allowed = true;
    this.version++;
    for (const observer of this.observers) if (observer.onEvent?.(name, detail) === false) allowed = false;
    if (!this.hasListeners) return allowed;
    const event = new CustomEvent(`${this.prefix}-${name}`, { detail, cancelable: name === 'add' });
    return this.target.dispatchEvent(event) && allowed;
  }

  emitState(upload: Transfer, previous: TransferState, status: Status): void {
    this.emit('state', { upload, previous });
    if (status.kind === 'done') this.emit('success', { upload, response: status.response });
    if (status.kind === 'cancelled') this.emit('cancel', { upload });
    if (status.kind === 'failed') {
      this.emit('error', { upload, error: status.error, response: status.error.response ?? null });
    }
  }

  reject(owner: Owner, detail: EventDetails['reject']): void {
    this.rejections.push(detail);
    for (const observer of this.observers) observer.onReject?.(owner, detail);
    this.emit('reject', detail);
  }

  forgetRejections(): void {
    if (this.rejections.splice(0).length) this.refresh();
  }

  changed(transfer: ManagedTransfer): void {
    this.version++;
    for (const observer of this.observers) observer.onChange?.(transfer);
  }

  refresh(): void {
    this.version++;
    for (const observer of this.observers) observer.refresh?.();
  }
}
