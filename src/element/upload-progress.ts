import { html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { DropTarget } from '../intake/drop-target.js';
import { readGiven } from '../intake/given-files.js';
import { tooManyError } from '../intake/rules.js';
import type { Source } from '../queue/source.js';
import { unreadableError } from '../queue/errors.js';
import type { EventDetails, EventName } from '../queue/events.js';
import type { TransferOptions } from '../queue/options.js';
import { optionNames } from '../queue/resolve-options.js';
import type { Transfer } from '../queue/transfer.js';
import { TransferQueue } from '../transfer-queue.js';
import { FormLink } from './form-link.js';
import { icon } from './icons.js';
import { defineOptionProperties } from './option-properties.js';
import { Picker, type PickerSettings } from './picker.js';
import { Rejections } from './rejections.js';
import { TransferElement } from './transfer-element.js';

/** These come some time before the first file does. So does a drag. */
const SIGNS_OF_USE = ['pointerenter', 'focusin', 'click'];

// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging -- defineOptionProperties makes these properties
export interface UploadProgress extends TransferOptions {}

/**
 * Uploads the files that a person picks, drops or pastes, and shows true percent, speed and time left.
 *
 * @tagname upload-progress
 * @fires upload-* - One for each entry of `EventDetails`.
 * @slot - An `<input type="file">`, which gives its settings and still works without JavaScript.
 * @slot icon - The icon of the drop area.
 * @slot prompt - The text of the drop area.
 * @csspart dropzone - The drop area. It is also `dragging` or `disabled`.
 * @csspart browse - The button that opens the picker.
 * @csspart hint - The size limit, in the drop area.
 * @csspart rejections - The notice of files that were not added.
 * @csspart dismiss - The button that closes that notice.
 * @csspart note - The notice that the form waits for its uploads.
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- see the interface above
export class UploadProgress extends TransferElement<TransferQueue> {
  static formAssociated = true;
  static override properties: PropertyDeclarations = {
    multiple: { type: Boolean },
    directory: { type: Boolean },
    dropTarget: { attribute: 'drop-target' },
    name: { reflect: true, useDefault: true },
    valueFrom: { attribute: 'value-from' },
    required: { type: Boolean, reflect: true },
    disabled: { type: Boolean, reflect: true },
  };

  static {
    defineOptionProperties(this, optionNames);
  }

  /** Lets one pick, drop or paste bring several files. The wrapped input's counts too. @default false */
  declare multiple: boolean;
  /** Makes the picker choose a folder. The wrapped input's `webkitdirectory` counts too. @default false */
  declare directory: boolean;
  /** Where else files may be dropped and pasted: `document`, a selector, or as a property an element. */
  declare dropTarget?: string | Element | Document | null;
  /** The name under which each finished upload adds a value to the form. */
  declare name: string;
  /** Picks the form value out of a JSON reply, as in `id` or `data.files[0].url`. */
  declare valueFrom?: string;
  /** The form needs at least one file. The wrapped input's counts too. @default false */
  declare required: boolean;
  /** Takes no files or clicks from the person, and adds nothing to the form. @default false */
  declare disabled: boolean;

  #dragging = false;
  readonly #rejections = new Rejections();
  readonly #internals = this.attachInternals();
  readonly #picker = new Picker(
    this,
    (files) => this.#receive(files),
    () => {
      this.optionsChanged();
      this.requestUpdate();
    },
  );
  readonly #form = new FormLink(this, this.#internals);
  readonly #dropTarget = new DropTarget(this, {
    otherTarget: () => this.dropTarget,
    enabled: () => this.#takesFiles,
    hover: (over) => {
      if (over === this.#dragging) return;
      this.#dragging = over;
      this.requestUpdate();
      if (over) this.#preload();
    },
    give: (data) => readGiven(data, Boolean(this.#settings.persist), (...given) => this.#receive(...given)),
  });

  constructor() {
    super();
    this.#internals.role = 'group';
    this.name = '';
    this.multiple = this.directory = this.required = this.disabled = false;
    for (const type of SIGNS_OF_USE) this.addEventListener(type, () => this.#preload());
    let previous: Event | undefined;
    this.addEventListener('click', (event) => {
      // A click on its label arrives as one on the element itself. In Firefox, a label around the element also
      // repeats the clicks from within, while they are still being dispatched.
      if (event.composedPath()[0] === this && !(event.isTrusted && previous?.eventPhase)) this.askForFiles();
      previous = event;
    });
  }

  /** The form that it belongs to. */
  get form(): HTMLFormElement | null {
    return this.#internals.form;
  }

  /** Its `<label>` elements. */
  get labels(): NodeList {
    return this.#internals.labels;
  }

  /** `valueMissing` without a required file, and `customError` while an upload has failed. */
  get validity(): ValidityState {
    return this.#internals.validity;
  }

  /** Why the form cannot be submitted. */
  get validationMessage(): string {
    return this.#internals.validationMessage;
  }

  /** As on any form control. */
  checkValidity(): boolean {
    return this.#internals.checkValidity();
  }

  /** As on any form control. */
  reportValidity(): boolean {
    return this.#internals.reportValidity();
  }

  /** Adds files, and returns the transfers of those that joined. The others are told of by `upload-reject`. */
  addFiles(files: Iterable<File> | ArrayLike<File>): Transfer[] {
    this.#rejections.clear();
    return this.readyQueue().take(files, this.scope);
  }

  /** Adds data that the application made. One that breaks a rule gets `upload-reject`, and is returned as failed. */
  add(source: Source): Transfer {
    return this.readyQueue().takeSource(source, this.scope);
  }

  override focus(options?: FocusOptions): void {
    this.shadowRoot?.querySelector('button')?.focus(options);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#dropTarget.sync();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#dropTarget.sync();
  }

  /** @internal */
  formAssociatedCallback(): void {
    this.requestUpdate();
  }

  /** @internal */
  formDisabledCallback(): void {
    queueMicrotask(() => this.requestUpdate());
  }

  /** @internal */
  formResetCallback(): void {
    this.#rejections.clear();
    this.#form.reset();
  }

  /** @internal */
  override get locked(): boolean {
    // `:disabled` alone would lag behind the property until that is reflected.
    const inherited = this.matches?.('fieldset:disabled :disabled');
    return Boolean(this.disabled || inherited || this.#picker.wrapped?.disabled);
  }

  /** @internal */
  get needsFile(): boolean {
    return Boolean(this.required || this.#picker.wrapped?.required);
  }

  /** @internal */
  protected queueFor(name?: string): TransferQueue {
    return name ? TransferQueue.named(name) : new TransferQueue();
  }

  /** @internal */
  protected override impliedOptions(): TransferOptions {
    const { name, accept } = this.#picker.wrapped ?? {};
    return { ...(name && { fieldName: name }), ...(accept && { accept }) };
  }

  /** @internal */
  protected override noticed<Name extends EventName>(name: Name, detail: EventDetails[Name]): void {
    if (name === 'reject') this.#rejections.add(detail as EventDetails['reject']);
    this.#form.notice(name, detail as { upload?: Transfer });
  }

  /** @internal */
  protected override askForFiles(): boolean {
    if (this.#takesFiles) this.#picker.open(this.#settings);
    return this.#takesFiles;
  }

  /** @internal */
  protected renderIntake(): TemplateResult {
    if (this.variant === 'summary') return html``;
    const { words, locked } = this;
    const settings = this.#settings;
    const { maxSize } = settings;
    const plural = { count: settings.multiple || settings.directory ? 5 : 1 };
    const look = locked ? 'disabled' : this.#dragging ? 'dragging' : '';
    return html`<div
        class="dropzone ${look}"
        part="dropzone ${look}"
        aria-disabled=${locked || nothing}
        @click=${() => this.askForFiles()}
      >
        <slot name="icon">${icon('upload')}</slot>
        <slot name="prompt">${words.text('prompt', plural)}</slot>
        <button type="button" class="text browse" part="button browse" ?disabled=${locked}>
          ${words.text(settings.directory ? 'browseFolder' : 'browse', plural)}
        </button>
        ${maxSize ? html`<div class="hint" part="hint">${words.text('sizeHint', { size: maxSize })}</div>` : nothing}
      </div>
      ${this.#picker.render(settings)}${this.#rejections.render(words, () => this.#rejections.clear())}
      ${this.#form.held ? html`<div class="note" part="note" role="alert">${words.text('formHeld')}</div>` : nothing}`;
  }

  #preload(): void {
    if (this.#takesFiles) this.transferQueue.preload(this.scope);
  }

  get #takesFiles(): boolean {
    return this.variant !== 'summary' && !this.locked;
  }

  get #settings(): PickerSettings & { maxSize?: number } {
    const { multiple = false, webkitdirectory = false } = this.#picker.wrapped ?? {};
    const options = this.transferQueue.optionsFor(this.scope);
    return { ...options, multiple: this.multiple || multiple, directory: this.directory || webkitdirectory };
  }

  /** Where every way that a person can give files meets. */
  #receive(files: File[], unreadable: string[] = []): void {
    const { multiple, directory } = this.#settings;
    const single = !multiple && !directory;
    const surplus = single ? files.splice(1) : [];
    const [joined] = this.addFiles(files);
    // A form field that takes one file has one value, so the new file takes the place of the old.
    if (single && joined && this.name) for (const upload of this.uploads) if (upload !== joined) upload.remove();
    for (const file of surplus) this.transferQueue.emit('reject', { file, error: tooManyError(1) });
    for (const name of unreadable)
      this.transferQueue.emit('reject', { file: new File([], name), error: unreadableError() });
  }
}
