import type { LitElement, ReactiveController } from 'lit';
import type { QueueObserver } from '../../queue/dispatcher.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { sumOver } from '../../transfer/owner.js';
import type { QueueBinding } from '../controllers/queue-binding.js';
import type { Extensions } from '../extensions/extensions.js';
import type { FormControl } from './form-control.js';
import { HeldSubmit } from './held-submit.js';
import type { FormInternals } from './internals.js';

/** What the gate needs of its element. */
export interface GateDelegate {
  readonly internals: FormInternals;
  readonly binding: QueueBinding;
  readonly control: Pick<FormControl, 'write' | 'blocked' | 'broken'>;
  readonly extensions: Pick<Extensions, 'participants' | 'lacksValues' | 'sync'>;
  isActive(): boolean;
}

/**
 * Holds a form's submit until the element's uploads are done. An invalid control would keep `submit` from firing, so
 * the element is valid in mid-upload: the submit is caught, and made again afterwards.
 */
export class SubmitGate implements ReactiveController, QueueObserver {
  #held?: HeldSubmit;
  #root?: EventTarget;
  #releaseTimer?: ReturnType<typeof setTimeout>;
  #checkDue = false;
  #lastWasCancel = false;
  readonly #host: LitElement;
  readonly #delegate: GateDelegate;

  constructor(host: LitElement, delegate: GateDelegate) {
    this.#host = host;
    this.#delegate = delegate;
    host.addController(this);
    delegate.binding.observers.push(this);
  }

  get holding(): boolean {
    return Boolean(this.#held);
  }

  hostConnected(): void {
    // At the very start of the event's path, so that the page's own listeners hear only the submit that goes.
    const root = this.#host.getRootNode();
    this.#root = (root as Partial<Document>).defaultView ?? root;
    this.#root.addEventListener('submit', this, true);
  }

  hostUpdated(): void {
    if (this.#held && !this.#busy && this.#releaseTimer === undefined) this.#check();
  }

  hostDisconnected(): void {
    this.#root?.removeEventListener('submit', this, true);
    this.callOff();
  }

  callOff(): void {
    this.#hold(undefined);
  }

  handleEvent(event: SubmitEvent): void {
    const { internals, control, extensions } = this.#delegate;
    if (event.target !== internals.form) return;
    // The element may not have been updated yet.
    extensions.sync();
    if (extensions.participants.some((one) => one.onSubmit?.(event))) {
      event.preventDefault();
      return event.stopImmediatePropagation();
    }
    control.write();
    // A form with `novalidate` must not lose a file either. A button with `formnovalidate` asks for just that.
    const blocked = (event.submitter as HTMLButtonElement | null)?.formNoValidate ? control.broken : control.blocked;
    this.#hold(!blocked && this.#delegate.isActive() && this.#busy ? new HeldSubmit(event) : undefined);
    if (!blocked && !this.#held) return;
    event.preventDefault();
    event.stopPropagation();
    if (blocked) internals.reportValidity();
    else this.#startHeldFiles();
  }

  onChange({ owner, status }: ManagedTransfer): void {
    if (!this.#held) return;
    const { owners, engine } = this.#delegate.binding;
    // An owner that has left is forgotten with its last row.
    if (owners.includes(owner) || !engine.owners.all.includes(owner)) {
      this.#lastWasCancel = status.kind === 'cancelled';
    }
    if (this.#checkDue) return;
    this.#checkDue = true;
    queueMicrotask(() => this.#check());
  }

  get #busy(): boolean {
    const { binding, extensions } = this.#delegate;
    return extensions.lacksValues || sumOver(binding.owners, ({ inProgress }) => inProgress) > 0;
  }

  #startHeldFiles(): void {
    const { engine, owners } = this.#delegate.binding;
    engine.start(owners);
  }

  #hold(submit: HeldSubmit | undefined): void {
    this.#stopTimer();
    this.#held = submit;
    this.#lastWasCancel = false;
    this.#host.requestUpdate();
  }

  #stopTimer(): void {
    clearTimeout(this.#releaseTimer);
    this.#releaseTimer = undefined;
  }

  #check(): void {
    const held = this.#held;
    this.#checkDue = false;
    this.#stopTimer();
    if (!held) return;
    // Under `manual`, a file that was added after the submit would keep it waiting for good.
    if (this.#busy) return this.#startHeldFiles();
    // A cancel must never be what sends a form.
    if (this.#lastWasCancel) return this.callOff();
    // In a task of its own: a form ignores a submit while it is still firing the last one.
    this.#releaseTimer = setTimeout(() => {
      this.callOff();
      this.#delegate.control.write();
      held.release(this.#delegate.internals.form);
    });
  }
}
