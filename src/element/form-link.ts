import type { LitElement, ReactiveController } from 'lit';
import type { Translator } from '../locales/translator.js';
import type { EventName } from '../queue/events.js';
import type { Queue } from '../queue/queue.js';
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

/** A list longer than this is not walked for every event, but when it comes to rest. */
const SHORT_LIST = 100;

/**
 * Gives a form the values of finished uploads, and holds its submit for the others. An invalid control would keep
 * `submit` from firing, so the element is valid in mid-upload: the submit is caught, and made again afterwards.
 */
export class FormLink implements ReactiveController {
  /** The submit that waits for the uploads. */
  held?: SubmitEvent;
  #root?: Node;
  readonly #host: FormHost;
  readonly #internals: ElementInternals;

  constructor(host: FormHost, internals: ElementInternals) {
    this.#host = host;
    this.#internals = internals;
    host.addController(this);
  }

  hostConnected(): void {
    // On the root and capturing, so that the page's own listeners hear only the submit that goes.
    (this.#root = this.#host.getRootNode()).addEventListener('submit', this, true);
  }

  hostDisconnected(): void {
    this.#root?.removeEventListener('submit', this, true);
    this.callOff();
  }

  callOff(): void {
    this.held = undefined;
  }

  hostUpdated(): void {
    const { occupied, batch } = this.#host.transferQueue;
    if (occupied <= SHORT_LIST || !batch.unfinished) this.#write();
  }

  notice(name: EventName): void {
    const { occupied, batch } = this.#host.transferQueue;
    if (name === 'complete' || (occupied <= SHORT_LIST && /state|remove/.test(name))) this.#write();
    // After the event the file is on the list, and the form may be submitted before the next render.
    if (name === 'add' && this.#internals.validity.valueMissing) this.#internals.setValidity({});
    if (name !== 'complete') return;
    // Cancelling everything calls the submit off.
    if (!batch.files) this.callOff();
    // The page hears of the completion first.
    queueMicrotask(() => {
      const { form } = this.#internals;
      const { held } = this;
      const submitter = held?.submitter as HTMLButtonElement | null | undefined;
      this.held = undefined;
      if (!held || !form) return;
      this.#host.requestUpdate();
      HTMLFormElement.prototype.requestSubmit.call(form, submitter?.form === form ? submitter : null);
    });
  }

  handleEvent(event: SubmitEvent): void {
    const host = this.#host;
    if (event.target !== this.#internals.form || !this.#active || host.locked) return;
    const queue = host.transferQueue;
    this.#write();
    // A form with `novalidate` must not lose a file either. A button with `formnovalidate` asks for just that.
    const blocked =
      this.#internals.validity.customError && !(event.submitter as HTMLButtonElement | null)?.formNoValidate;
    this.held = !blocked && queue.batch.unfinished > queue.fileless.size ? event : undefined;
    host.requestUpdate();
    if (!blocked && !this.held) return;
    event.preventDefault();
    event.stopPropagation();
    if (blocked) this.#internals.reportValidity();
    else queue.start();
  }

  get #active(): boolean {
    const { variant, name, needsFile } = this.#host;
    return Boolean(name || (variant !== 'summary' && (needsFile || this.#internals.form)));
  }

  #write(): void {
    const { name, valueFrom, needsFile, words, transferQueue, shadowRoot } = this.#host;
    const values = new FormData();
    let problem = '';
    let missing = needsFile;
    for (const upload of this.#active ? transferQueue.uploads : []) {
      const { state } = upload;
      if (state === 'cancelled') continue;
      missing = false;
      if (state === 'failed' || upload.awaitsFile) problem ||= words.text('formFailed', { name: upload.name });
      if (state !== 'done' || !name) continue;
      const value = formValueOf(upload.response!, valueFrom);
      if (value !== undefined) values.append(name, value);
      else problem ||= words.text('errorConfig', { detail: `"value-from" is "${valueFrom}", which the reply lacks.` });
    }
    this.#internals.setFormValue(values);
    const anchor = shadowRoot?.querySelector<HTMLElement>('.browse') ?? undefined;
    this.#internals.setValidity(
      { customError: Boolean(problem), valueMissing: missing },
      problem || words.text('formRequired'),
      anchor,
    );
  }
}
