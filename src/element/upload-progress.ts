import { html, nothing, type PropertyDeclarations, type PropertyValues, type TemplateResult } from 'lit';
import { loadAllTypes, needsAllTypes } from '../intake/accept.js';
import { DropTarget } from '../intake/drop-target.js';
import { readGiven } from '../intake/given-files.js';
import { requireGesture } from '../intake/pick.js';
import type { OwnerFacts } from '../queue/owners.js';
import type { ExistingFile } from '../transfer/existing-file.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { optionNames } from '../transfer/options/resolve.js';
import type { LeftOut } from '../transfer/owner.js';
import type { Source } from '../transfer/source.js';
import type { Transfer } from '../transfer/transfer.js';
import type { TransferOptions } from '../transfer/transport.js';
import { admissionOf, TransferQueue } from '../upload/transfer-queue.js';
import { Picker, type PickerSettings } from './controllers/picker.js';
import { Rejections } from './controllers/rejections.js';
import { Extensions } from './extensions/extensions.js';
import { FieldValue } from './form/field-value.js';
import { FormControl } from './form/form-control.js';
import { internalsOf } from './form/internals.js';
import { SubmitGate } from './form/submit-gate.js';
import { converterFor, defineFlags, defineOptionProperties } from './option-properties.js';
import { addStyles } from './styles/adopt.js';
import { pathIcon, UPLOAD } from './templates/icons.js';
import type { View } from './templates/view.js';
import { TransferElement } from './transfer-element.js';

export const DEFERRED = 'data-deferred';

// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging -- defineOptionProperties makes these properties
export interface UploadProgress extends TransferOptions {}

/**
 * Uploads the files that a person picks, drops or pastes, and shows true percent, speed and time left.
 *
 * @tagname upload-progress
 * @attr {boolean} data-deferred - While it is there, the element stays as a server wrote it, and takes no files. The React component uses it until its props are set.
 * @fires upload-* - One for each entry of `EventDetails`.
 * @fires {CustomEvent<{ response: TransferResponse }>} upload-submitted - With `protocol="submit"`, before the form's reply is followed or shown. Cancelable.
 * @fires {Event} input - The person or a finished upload has changed `value`.
 * @fires {Event} change - The same, straight after `input`.
 * @slot - An `<input type="file">`, which gives its settings and still works without JavaScript.
 * @slot icon - The icon of the drop area.
 * @slot prompt - The text of the drop area.
 * @csspart dropzone - The drop area. It is also `dragging` or `disabled`.
 * @csspart browse - The button that opens the picker.
 * @csspart hint - The size limit, in the drop area.
 * @csspart rejections - The notice of files that were not added.
 * @csspart dismiss - The button that closes that notice.
 * @csspart add - The tile that opens the picker, in a gallery or an avatar.
 * @csspart link - The link around an existing file's name.
 * @csspart handle - What a row is moved by, with `sortable`.
 * @csspart editor - The dialog of `crop`.
 * @csspart crop - The frame in it.
 * @csspart turn - Its button that rotates.
 * @csspart apply - Its button that accepts the crop.
 * @csspart cancel - The button that closes it, or the camera's view.
 * @csspart shutter - The button that takes the photo.
 * @csspart camera - The Take photo button.
 * @csspart viewfinder - The dialog with the camera's live view.
 * @csspart duration - A video's length, on its thumbnail.
 * @csspart view - The button over a thumbnail, with `preview`.
 * @csspart viewer - The dialog that it opens. Its buttons carry the actions `previous`, `next` and `close`.
 * @csspart note - A notice, such as that the form waits for its uploads, or that a picture is sent unchanged.
 * @csspart restore - The button that chooses the files that were sent last again.
 * @csspart resend - The button that sends the form again after a cancel or a failure.
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- see the interface above
export class UploadProgress extends TransferElement<TransferQueue> {
  static formAssociated = true;
  static override properties: PropertyDeclarations = {
    multiple: { type: Boolean },
    directory: {},
    dropTarget: { attribute: 'drop-target' },
    name: { reflect: true, useDefault: true },
    value: { attribute: false, noAccessor: true },
    required: { type: Boolean, reflect: true },
    disabled: { type: Boolean, reflect: true },
    existing: {},
    removedName: { attribute: 'removed-name' },
    afterSubmit: { attribute: 'after-submit', converter: converterFor('afterSubmit') },
    sortable: {},
    camera: {},
    preview: {},
  };

  static {
    defineFlags(this, ['directory', 'sortable', 'camera', 'preview'], ['multiple', 'required', 'disabled']);
    defineOptionProperties(
      this,
      optionNames.filter((name) => !(name in this.properties)),
    );
  }

  /** @internal */
  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, DEFERRED];
  }

  /** Lets one pick, drop or paste bring several files. The wrapped input's counts too. @default false */
  declare multiple: boolean;
  /** Makes the picker choose a folder. The wrapped input's `webkitdirectory` counts too. @default false */
  declare directory: boolean;
  /** Where else files may be dropped and pasted: `document`, a selector, or as a property an element. */
  declare dropTarget?: string | Element | Document | null;
  /** The name under which each finished upload adds a value to the form. */
  declare name: string;
  /** The form needs at least one file. The wrapped input's counts too. @default false */
  declare required: boolean;
  /** Takes no files or clicks from the person, and adds nothing to the form. @default false */
  declare disabled: boolean;
  /** Files that the server has already; JSON in the attribute. Each gives its `value` to the form. */
  declare existing?: ExistingFile[] | string;
  /** The name under which the form sends the value of each existing file that was removed. */
  declare removedName?: string;
  /** With `protocol="submit"`, `show` shows the form's reply, `visit` fetches a redirect's page anew, and `stay` does nothing. @default 'show' */
  declare afterSubmit?: 'visit' | 'show' | 'stay';
  /** Lets the person reorder the rows. @default false */
  declare sortable?: boolean;
  /** Adds a Take photo button. @default false */
  declare camera?: boolean;
  /** A click or Enter on a thumbnail shows the picture or video large. @default false */
  declare preview?: boolean;

  /** @internal A framework owns `value`, so a reset of the form leaves the files alone, as it does a controlled input. */
  controlled = false;

  #dragging = false;
  readonly #askForFiles = (): boolean => {
    if (this.#takesFiles) this.#picker.open();
    return this.#takesFiles;
  };
  readonly #rejections = new Rejections(this.binding);
  readonly #internals = internalsOf(this);
  readonly #picker: Picker = new Picker(this, {
    settings: () => this.#settings,
    enabled: () => this.#takesFiles,
    receive: (files) => this.#receive(files),
    contentChanged: () => {
      this.binding.sync();
      this.requestUpdate();
    },
  });
  readonly #value: FieldValue = new FieldValue(this, this.binding);
  readonly #extensions: Extensions = new Extensions({
    host: this,
    value: this.#value,
    isEnabled: () => !this.#locked,
    receive: (files) => this.#receive(files),
    askForFiles: this.#askForFiles,
    reveal: (index) => this.list.view?.window.include(index),
    writeFormValue: () => this.#control.write(),
    formEntries: () => this.#control.entries(),
    wrappedInput: () => this.#picker.wrapped ?? undefined,
  });
  readonly #control: FormControl = new FormControl(this, this.#internals, this.binding, () => ({
    name: this.name,
    valueFrom: this.binding.options.valueFrom,
    written: () => this.#value.check(),
    required: Boolean(this.required || this.#picker.wrapped?.required),
    active: this.#inForm,
    loading: this.#extensions.lacksValues && Boolean(this.existing || this.#value.requested?.values.length),
    translator: this.translator,
    participants: this.#extensions.participants,
  }));
  readonly #gate = new SubmitGate(this, {
    internals: this.#internals,
    binding: this.binding,
    control: this.#control,
    extensions: this.#extensions,
    isActive: () => this.#inForm,
  });
  readonly #dropTarget = new DropTarget(this, {
    otherTarget: () => this.dropTarget,
    enabled: () => this.#takesFiles,
    // The element itself may have no box.
    visible: () => this.shadowRoot?.querySelector('.frame')?.checkVisibility?.({ visibilityProperty: true }) ?? true,
    hover: (over) => {
      if (over === this.#dragging) return;
      this.#dragging = over;
      this.list.load();
      this.requestUpdate();
      admissionOf(this.transferQueue).noteDrag(this.binding.owner, this, over);
    },
    give: (data) => readGiven(data, Boolean(this.#settings.persist), (...given) => this.#receive(...given)),
  });

  constructor() {
    super({ queueFor: (name) => (name ? TransferQueue.named(name) : new TransferQueue()) });
    this.#internals.role = 'group';
    this.name = '';
    let previous: Event | undefined;
    this.addEventListener('click', (event) => {
      // A click on its label arrives as one on the element itself. In Firefox, a label around the element also
      // repeats the clicks from within, while they are still being dispatched.
      if (event.composedPath()[0] === this && !(event.isTrusted && previous?.eventPhase)) this.#askForFiles();
      previous = event;
    });
  }

  /** The values of the finished and existing files, in order: an array if several files are allowed, and otherwise a string. */
  get value(): string | string[] {
    this.#syncExtensions();
    const { values } = this.#value;
    return this.#settings.several ? values : (values.at(-1) ?? '');
  }

  set value(value: string | number | readonly (string | number)[] | null | undefined) {
    this.#value.request(value);
    this.binding.sync();
    this.#syncExtensions();
    this.requestUpdate();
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
    this.#beforeAdd();
    return this.#addFiles(files);
  }

  /** Adds data that the application made. One that breaks a rule gets `upload-reject`, and is returned as failed. */
  add(source: Source): Transfer {
    this.binding.flush();
    return admissionOf(this.transferQueue).addSource(this.binding.owner, source);
  }

  /** Opens the picker. As on an input, it throws while the element is disabled, or without a click or a key to follow. */
  showPicker(): void {
    this.binding.flush();
    if (!this.#takesFiles) throw new DOMException('It takes no files now.', 'InvalidStateError');
    requireGesture();
    this.#picker.open();
  }

  /** As `fetch`. With `protocol="submit"`, the chosen files in its body show their progress. It is never retried. */
  async fetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
    const extensions = this.#extensions;
    extensions.sync();
    if (extensions.lacksValues) await extensions.untilLoaded();
    return extensions.participants.find((one) => one.fetch)?.fetch!(input, init) ?? fetch(input, init);
  }

  override focus(options?: FocusOptions): void {
    const root = this.shadowRoot;
    (root?.querySelector<HTMLElement>('.browse') ?? root?.querySelector('button'))?.focus(options);
  }

  override connectedCallback(): void {
    if (this.hasAttribute(DEFERRED)) return;
    super.connectedCallback();
    this.#dropTarget.listen(true);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#dropTarget.listen(false);
  }

  /** @internal */
  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    super.attributeChangedCallback(name, old, value);
    if (name === DEFERRED && this.isConnected) this.connectedCallback();
  }

  formAssociatedCallback(): void {
    this.requestUpdate();
  }

  formDisabledCallback(): void {
    queueMicrotask(() => this.requestUpdate());
  }

  formResetCallback(): void {
    this.#rejections.clear();
    this.#gate.callOff();
    if (this.controlled) return;
    const uploads = this.variant === 'summary' ? [] : this.#ownUploads;
    this.#value.quietly(() => {
      const staying = new Set(this.#extensions.participants.flatMap((one) => one.onReset() ?? []));
      for (const upload of uploads) if (!staying.has(upload)) upload.remove();
    });
    this.#control.write();
  }

  protected override willUpdate(changed: PropertyValues): void {
    super.willUpdate(changed);
    this.#syncExtensions();
    if (changed.has('removedName')) this.#control.write();
  }

  protected override update(changed: PropertyValues): void {
    addStyles(this.shadowRoot!, this.#extensions.styles);
    super.update(changed);
  }

  protected override async getUpdateComplete(): Promise<boolean> {
    await super.getUpdateComplete();
    await this.#extensions.untilLoaded();
    // So that the next `addFiles()` can answer at once.
    if (needsAllTypes(this.binding.options.accept)) await loadAllTypes().catch(() => {});
    return super.getUpdateComplete();
  }

  /** @internal */
  protected override preload(): void {
    if (!this.#takesFiles) return;
    this.list.load();
    admissionOf(this.transferQueue).preload(this.binding.owner);
  }

  /** @internal */
  protected override view(): View {
    const view = { ...super.view(), disabled: this.#locked, dragging: this.#dragging };
    view.extend = (place, usual, upload) => this.#extensions.decorate(view, place, usual, upload);
    return view;
  }

  /** @internal The options that the wrapped input implies give way to those that were set on the element. */
  protected override describe(ownOptions: TransferOptions): Omit<OwnerFacts, 'present'> {
    const { name, accept, dataset } = this.#picker.wrapped ?? {};
    const endpoint = this.protocol === 'active-storage' && dataset?.directUploadUrl;
    const implied = { ...(name && { fieldName: name }), ...(accept && { accept }), ...(endpoint && { endpoint }) };
    return {
      ...super.describe({ ...implied, ...ownOptions }),
      name: this.name ?? '',
      single: this.#single,
      element: {
        askForFiles: this.#askForFiles,
        receive: (...given) => this.#receive(...given),
        form: () => this.form,
        loadCropping: () => this.#extensions.loadCropping(),
      },
    };
  }

  /** @internal */
  protected renderIntake({ extend }: View): TemplateResult {
    if (this.variant === 'summary') return html``;
    const { translator } = this;
    const locked = this.#locked;
    const settings = this.#settings;
    const { maxSize } = settings;
    const { problem } = this.#extensions;
    const plural = { count: settings.several ? 5 : 1 };
    const look = locked ? 'disabled' : this.#dragging ? 'dragging' : '';
    const dropzone = html`<div
      class="dropzone ${look}"
      part="dropzone ${look}"
      aria-disabled=${locked || nothing}
      @click=${this.#askForFiles}
    >
      <slot name="icon">${pathIcon(UPLOAD)}</slot>
      <slot name="prompt">${translator.text('prompt', plural)}</slot>
      <button type="button" class="text browse" part="button browse" ?disabled=${locked}>
        ${translator.text(settings.directory ? 'browseFolder' : 'browse', plural)}
      </button>
      ${maxSize ? html`<div class="hint" part="hint">${translator.text('sizeHint', { size: maxSize })}</div>` : nothing}
    </div>`;
    return html`${extend('dropzone', dropzone)}${extend('notes', nothing)}
    ${this.#picker.render()}${this.#rejections.render(translator, () => this.#rejections.clear())}
    ${problem ? html`<div class="note failed" part="error" role="alert">${problem}</div>` : nothing}
    ${this.#gate.holding ? html`<div class="note" part="note" role="alert">${translator.text('formHeld')}</div>` : nothing}`;
  }

  get #locked(): boolean {
    // `:disabled` alone would lag behind the property until that is reflected.
    const inherited = this.matches?.('fieldset:disabled :disabled');
    return Boolean(this.disabled || inherited || this.#picker.wrapped?.disabled);
  }

  /** A `summary` only shows a queue, unless it has a name. */
  get #inForm(): boolean {
    return !this.#locked && Boolean(this.name || this.variant !== 'summary');
  }

  get #ownUploads(): ManagedTransfer[] {
    return this.binding.engine.list.ownedBy(this.binding.owners);
  }

  /** Whether it is a form field that takes one file, and so has one value. */
  get #single(): boolean {
    const { several, forForm } = this.#settings;
    const isField = this.name || forForm || this.#value.bound || this.variant === 'avatar';
    return Boolean(isField) && !several && this.variant !== 'summary';
  }

  #syncExtensions(): void {
    // A server only draws the drop area.
    if (this.isConnected || this.hasUpdated) this.#extensions.sync();
  }

  get #takesFiles(): boolean {
    return Boolean(this.renderRoot) && this.variant !== 'summary' && !this.#locked;
  }

  get #settings(): PickerSettings {
    const { wrapped } = this.#picker;
    const isList = this.variant !== 'avatar';
    const multiple = isList && Boolean(this.multiple || wrapped?.multiple);
    const directory = isList && Boolean(this.directory || wrapped?.webkitdirectory);
    return { ...this.binding.options, multiple, directory, several: multiple || directory };
  }

  #beforeAdd(): void {
    this.#rejections.clear();
    this.binding.flush();
    this.#extensions.sync();
    for (const one of this.#extensions.intakes) one.beforeAdd?.();
  }

  #addFiles(files: Iterable<File> | ArrayLike<File>, byPerson = false): Transfer[] {
    const replaces =
      this.#single && (byPerson || this.variant === 'avatar' || this.#ownUploads.some(({ existing }) => existing));
    const replace = replaces ? (upload: ManagedTransfer) => this.#replaceOthers(upload) : undefined;
    return admissionOf(this.transferQueue).addFiles(this.binding.owner, files, replace);
  }

  #replaceOthers(upload: ManagedTransfer): void {
    const replace = (): void => {
      const all = this.#ownUploads;
      // A file that came while this one was being confirmed takes its place in turn.
      const others = all.filter(
        (other, index) =>
          other !== upload && (other.state === 'done' || index < all.indexOf(upload) || !other.replaces),
      );
      for (const one of this.#extensions.intakes) one.onReplace?.(upload, others);
      for (const other of others) other.remove();
    };
    const confirming = this.#extensions.intakes.map((one) => one.confirm?.(upload)).find(Boolean);
    if (confirming) void confirming.then((stays) => stays && replace());
    else replace();
  }

  #receive(...given: [files: File[], leftOut?: LeftOut[]]): void {
    const add = (files: File[]): void => {
      this.#beforeAdd();
      // A page may send its form on `change`, and must find every file in it then.
      if (this.#single || this.binding.options.forForm) this.#addFiles(files, true);
      else void admissionOf(this.transferQueue).addInSlices(this.binding.owner, files);
    };
    admissionOf(this.transferQueue).addGiven(this.binding.owner, this.#settings, given, add);
  }
}
