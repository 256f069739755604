import { html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { DropTarget } from '../intake/drop-target.js';
import { droppedFiles, pickWithHandles } from '../intake/file-handles.js';
import { tooManyError } from '../intake/rules.js';
import type { Source } from '../intake/source.js';
import type { EventDetails, EventName } from '../queue/events.js';
import type { TransferOptions } from '../queue/options.js';
import { optionNames } from '../queue/resolve-options.js';
import type { Transfer } from '../queue/transfer.js';
import { TransferQueue } from '../transfer-queue.js';
import { icon } from './icons.js';
import { defineOptionProperties } from './option-properties.js';
import { Rejections } from './rejections.js';
import { TransferElement } from './transfer-element.js';

// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging -- defineOptionProperties makes these properties
export interface UploadProgress extends TransferOptions {}

/** Uploads the files that a person picks or drops, and shows true percent, speed and time left. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- see the interface above
export class UploadProgress extends TransferElement<TransferQueue> {
  static override properties: PropertyDeclarations = {
    multiple: { type: Boolean },
    disabled: { type: Boolean, reflect: true },
  };

  static {
    defineOptionProperties(this, optionNames);
  }

  /** Lets one pick or drop bring several files. By default as on the wrapped input. @attribute */
  declare multiple?: boolean;
  /** Takes no files from the person. @attribute @default false */
  declare disabled?: boolean;

  #dragging = false;
  readonly #rejections = new Rejections();
  readonly #dropTarget = new DropTarget({
    enabled: () => this.variant !== 'summary' && !this.#disabled,
    hover: (over) => {
      if (over !== this.#dragging) this.requestUpdate();
      this.#dragging = over;
    },
    drop: (data) => this.#receive(droppedFiles(data, this.#persists)),
  });

  constructor() {
    super();
    this.addEventListener('change', (event) => this.#picked(event.target));
  }

  /** Adds files, and returns the transfers of those that joined. The others are told of by `upload-reject`. */
  addFiles(files: Iterable<File> | ArrayLike<File>): Transfer[] {
    this.#rejections.clear();
    this.optionsChanged();
    return this.transferQueue.take(files, this.scope);
  }

  /** Adds data that the application made. One that breaks a rule gets `upload-reject`, and is returned as failed. */
  add(source: Source): Transfer {
    this.optionsChanged();
    return this.transferQueue.takeSource(source, this.scope);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#dropTarget.attach(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#dropTarget.attach();
  }

  /** @internal */
  protected queueFor(name?: string): TransferQueue {
    return name ? TransferQueue.named(name) : new TransferQueue();
  }

  /** @internal */
  protected override impliedOptions(): TransferOptions {
    const { name, accept } = this.#wrappedInput ?? {};
    return { ...(name && { fieldName: name }), ...(accept && { accept }) };
  }

  /** @internal */
  protected override noticed<Name extends EventName>(name: Name, detail: EventDetails[Name]): void {
    if (name === 'reject') this.#rejections.add(detail as EventDetails['reject']);
  }

  /** @internal */
  protected override askForFiles(): boolean {
    if (this.#disabled || this.variant === 'summary') return false;
    if (this.#persists && 'showOpenFilePicker' in window) {
      pickWithHandles(this.#multiple, this.scope.accept).then(
        (files) => this.#receive(files),
        (error: Error) => error.name === 'AbortError' || this.#openInput(),
      );
    } else this.#openInput();
    return true;
  }

  /** @internal */
  protected renderIntake(): TemplateResult {
    if (this.variant === 'summary') return html``;
    const { words } = this;
    const { accept, maxSize } = this.transferQueue.optionsFor(this.scope);
    const plural = { count: this.#multiple ? 5 : 1 };
    const disabled = this.#disabled;
    return html`<div
        class="dropzone ${disabled ? 'disabled' : this.#dragging ? 'dragging' : ''}"
        part="dropzone ${this.#dragging ? 'dragging' : ''}"
        @click=${() => this.askForFiles()}
      >
        <slot name="icon">${icon('upload')}</slot>
        <slot name="prompt">${words.text('prompt', plural)}</slot>
        <button type="button" class="text browse" part="button browse" ?disabled=${disabled}>
          ${words.text('browse', plural)}
        </button>
        ${maxSize ? html`<div class="hint" part="hint">${words.text('sizeHint', { size: maxSize })}</div>` : nothing}
      </div>
      <slot hidden @slotchange=${this.#contentChanged}></slot>
      <input
        type="file"
        hidden
        accept=${accept ?? nothing}
        ?multiple=${this.#multiple}
        @change=${(event: Event) => this.#picked(event.target)}
      />
      ${this.#rejections.render(words, () => this.#rejections.clear())}`;
  }

  get #wrappedInput(): HTMLInputElement | null | undefined {
    // A server's stand-in for HTMLElement has no querySelector.
    return this.querySelector?.<HTMLInputElement>('input[type=file]');
  }

  get #multiple(): boolean {
    return this.multiple ?? this.#wrappedInput?.multiple ?? false;
  }

  get #disabled(): boolean {
    return Boolean(this.disabled || this.#wrappedInput?.disabled);
  }

  readonly #contentChanged = (): void => {
    this.optionsChanged();
    this.requestUpdate();
    // A person may have picked files before the script arrived.
    this.#picked(this.#wrappedInput);
  };

  get #persists(): boolean {
    return Boolean(this.transferQueue.optionsFor(this.scope).persist);
  }

  #openInput(): void {
    const input = this.#wrappedInput ?? this.renderRoot.querySelector('input')!;
    input.multiple = this.#multiple;
    if (this.accept) input.accept = this.accept;
    input.click();
  }

  #picked(input: unknown): void {
    if (!(input instanceof HTMLInputElement && input.files?.length)) return;
    const files = [...input.files];
    // Emptied, so that picking the same file again is a change, and a form does not send it a second time.
    input.value = '';
    this.#receive(files);
  }

  /** Where every way that a person can give files meets. */
  #receive(files: File[]): void {
    const surplus = this.#multiple ? [] : files.splice(1);
    this.addFiles(files);
    for (const file of surplus) this.transferQueue.emit('reject', { file, error: tooManyError(1) });
  }
}
