import type { LitElement, ReactiveController } from 'lit';
import type { Translator } from '../locales/translator.js';
import type { EventName } from '../queue/events.js';
import type { Queue } from '../queue/queue.js';
import type { Transfer } from '../queue/transfer.js';
import { formValueOf } from './form-value.js';

export interface FormHost extends LitElement {
  name: string;
  valueFrom?: string;
  readonly needsFile: boolean;
  readonly locked: boolean;
  readonly variant: string;
  readonly words: Translator;
  readonly transferQueue: Queue;
}

/** The values of a longer list are not written for every event, but for a submit and when the list comes to rest. */
const SHORT_LIST = 100;

/**
 * Gives a form the values of finished uploads, and holds its submit for the others. An invalid control would keep
 * `submit` from firing, so the element is valid in mid-upload: the submit is caught, and made again afterwards.
 */
export class FormLink implements ReactiveController {
  /** The submit that waits for the uploads. */
  held?: SubmitEvent;
  #root?: EventTarget;
  #releaseTimer?: ReturnType<typeof setTimeout>;
  #settling = false;
  #stale = false;
  #lastWasCancel = false;
  /** What the values were last written for. */
  #settings: unknown[] = [];
  /** Uploads that block the form. Kept by events, because the browser reads validity without asking first. */
  readonly #blocking = new Set<Transfer>();
  readonly #host: FormHost;
  readonly #internals: ElementInternals;

  constructor(host: FormHost, internals: ElementInternals) {
    this.#host = host;
    this.#internals = internals;
    host.addController(this);
  }

  hostConnected(): void {
    // At the very start of the event's path, so that the page's own listeners hear only the submit that goes.
    const root = this.#host.getRootNode();
    this.#root = (root as Partial<Document>).defaultView ?? root;
    this.#root.addEventListener('submit', this, true);
    // A shared queue may have gone on while the element was away.
    this.#settings = [];
    this.hostUpdated();
  }

  hostDisconnected(): void {
    this.#root?.removeEventListener('submit', this, true);
    this.#hold(undefined);
  }

  hostUpdated(): void {
    const { name, valueFrom, transferQueue } = this.#host;
    const settings = [name, valueFrom, transferQueue, this.#active];
    const changed = settings.some((setting, index) => setting !== this.#settings[index]);
    this.#settings = settings;
    if (changed) this.#write();
    else this.#validate();
  }

  reset(): void {
    const { variant, transferQueue } = this.#host;
    this.#hold(undefined);
    if (variant !== 'summary') for (const upload of transferQueue.uploads) upload.remove();
    this.#write();
  }

  notice(name: EventName, { upload }: { upload?: Transfer }): void {
    if (name === 'complete' && this.#stale) this.#write();
    if (!upload || !['add', 'state', 'remove'].includes(name)) return;
    if (name === 'state') this.#lastWasCancel = upload.state === 'cancelled';
    if (name === 'state' && this.#problemOf(upload)) this.#blocking.add(upload);
    else this.#blocking.delete(upload);
    this.#stale = true;
    this.#settleSoon();
    // A file is on the list only after its `add` event, and the form may be submitted straight after that.
    if (name === 'add') this.#validate(true);
    else if (this.#isShort) this.#write();
    else this.#validate();
  }

  handleEvent(event: SubmitEvent): void {
    if (event.target !== this.#internals.form) return;
    this.#write();
    // A form with `novalidate` must not lose a file either. A button with `formnovalidate` asks for just that.
    const blocked = this.#active && this.#blocking.size > 0 && !submitterOf(event)?.formNoValidate;
    this.#hold(!blocked && this.#active && this.#busy ? event : undefined);
    if (!blocked && !this.held) return;
    event.preventDefault();
    event.stopPropagation();
    if (blocked) this.#internals.reportValidity();
    else this.#host.transferQueue.start();
  }

  /** A `summary` only shows a queue, unless it has a name. */
  get #active(): boolean {
    const { variant, name, locked } = this.#host;
    return !locked && Boolean(name || variant !== 'summary');
  }

  get #isShort(): boolean {
    const { occupied, batch } = this.#host.transferQueue;
    // Cancelled files are walked too, and `uploads` would itself be made anew after each removal.
    return occupied + batch.counts.cancelled <= SHORT_LIST;
  }

  get #busy(): boolean {
    const { batch, fileless } = this.#host.transferQueue;
    return batch.unfinished > fileless.size;
  }

  #hold(event: SubmitEvent | undefined): void {
    clearTimeout(this.#releaseTimer);
    this.held = event;
    this.#lastWasCancel = false;
    this.#host.requestUpdate();
  }

  #settleSoon(): void {
    if (this.#settling) return;
    this.#settling = true;
    queueMicrotask(() => {
      this.#settling = false;
      const queue = this.#host.transferQueue;
      if (this.#stale && !this.#busy) this.#write();
      else this.#validate();
      if (!this.held) return;
      // Under `manual`, a file that was added after the submit would keep it waiting for good.
      if (this.#busy) return queue.start();
      // A cancel must never be what sends a form.
      if (this.#lastWasCancel) return this.#hold(undefined);
      // In a task of its own: a form ignores a submit while it is still firing the last one.
      clearTimeout(this.#releaseTimer);
      this.#releaseTimer = setTimeout(() => this.#release());
    });
  }

  #release(): void {
    const { form } = this.#internals;
    const submitter = submitterOf(this.held!);
    this.#hold(undefined);
    // Through the prototype, because a field may be named "requestSubmit".
    if (form) HTMLFormElement.prototype.requestSubmit.call(form, submitter?.form === form ? submitter : null);
  }

  #valueOf({ state, response }: Transfer): string | undefined {
    return state === 'done' ? formValueOf(response!, this.#host.valueFrom) : undefined;
  }

  #problemOf(upload: Transfer): string | undefined {
    const { name, valueFrom, words } = this.#host;
    const { state } = upload;
    if (state === 'failed' || (upload.awaitsFile && state !== 'cancelled')) {
      return words.text('formFailed', { name: upload.name });
    }
    if (state !== 'done' || !name || this.#valueOf(upload) !== undefined) return;
    return words.text('errorConfig', { detail: `"value-from" is "${valueFrom}", which the reply lacks.` });
  }

  #write(): void {
    const { name, transferQueue } = this.#host;
    const values = new FormData();
    this.#stale = false;
    this.#blocking.clear();
    for (const upload of this.#active ? transferQueue.uploads : []) {
      const value = name ? this.#valueOf(upload) : undefined;
      if (value !== undefined) values.append(name, value);
      else if (this.#problemOf(upload)) this.#blocking.add(upload);
    }
    this.#internals.setFormValue(values);
    this.#validate();
  }

  #validate(joining = false): void {
    const { needsFile, words, transferQueue, shadowRoot } = this.#host;
    const [first] = this.#active ? this.#blocking : [];
    const problem = first && this.#problemOf(first);
    const valueMissing = this.#active && needsFile && !joining && !transferQueue.occupied;
    if (!problem && !valueMissing) return this.#internals.setValidity({});
    const anchor = shadowRoot?.querySelector<HTMLElement>('.browse, button') ?? undefined;
    const flags = { customError: Boolean(problem), valueMissing };
    this.#internals.setValidity(flags, problem ?? words.text('formRequired'), anchor);
  }
}

function submitterOf({ submitter }: SubmitEvent): HTMLButtonElement | null {
  return submitter as HTMLButtonElement | null;
}
