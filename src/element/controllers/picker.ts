import { html, nothing, type LitElement, type ReactiveController, type TemplateResult } from 'lit';
import { acceptList } from '../../intake/accept.js';
import { pickFiles } from '../../intake/pick.js';
import { hasFileHooks } from '../../intake/rules.js';
import type { ResolvedOptions } from '../../transfer/transport.js';

export interface PickerSettings extends ResolvedOptions {
  multiple: boolean;
  directory: boolean;
  /** One pick, drop or paste may bring several files. */
  several: boolean;
}

/** What the picker needs of its element. */
export interface PickerDelegate {
  settings(): PickerSettings;
  /** Whether the person may give files. */
  enabled(): boolean;
  receive(files: File[]): void;
  contentChanged(): void;
}

/** The wrapped inputs that hold their element's files. The picker leaves their content alone. */
export const mirroredInputs = new WeakSet<EventTarget>();

/** Opens a file picker: the wrapped input's where that is set up as the element is, and otherwise one of its own. */
export class Picker implements ReactiveController {
  #observer?: MutationObserver;
  readonly #host: LitElement;
  readonly #delegate: PickerDelegate;

  constructor(host: LitElement, delegate: PickerDelegate) {
    this.#host = host;
    this.#delegate = delegate;
    host.addController(this);
  }

  get wrapped(): HTMLInputElement | null | undefined {
    // A server's stand-in for HTMLElement has no querySelector.
    return this.#host.querySelector?.<HTMLInputElement>('input[type=file]');
  }

  hostConnected(): void {
    this.#host.addEventListener('click', this.#inputClicked);
    for (const type of ['input', 'change', 'cancel']) this.#host.addEventListener(type, this.#contain, true);
    this.#observer ??= new MutationObserver(this.#adopt);
    this.#observer.observe(this.#host, { childList: true, subtree: true, attributes: true });
    queueMicrotask(this.#adopt);
  }

  hostDisconnected(): void {
    this.#observer?.disconnect();
  }

  open(): void {
    const input = this.#wrappedFits ? this.wrapped! : this.#host.renderRoot.querySelector<HTMLInputElement>('.picker')!;
    pickFiles(
      this.#delegate.settings(),
      () => this.#click(input),
      (files) => this.#delegate.receive(files),
    );
  }

  render(): TemplateResult {
    const { accept, multiple, directory, forForm } = this.#delegate.settings();
    // The browser itself gives the input the focus only for a link to it, and for a form that it is invalid in.
    return html`<div class="wrapped" ?hidden=${this.wrapped?.id === '' && !forForm}><slot></slot></div>
      <input
        class="picker"
        type="file"
        hidden
        accept=${String(acceptList(accept)) || nothing}
        capture=${this.wrapped?.getAttribute('capture') ?? nothing}
        ?multiple=${multiple}
        ?webkitdirectory=${directory}
        @change=${({ target }: Event) => this.#take(target)}
      />`;
  }

  get #wrappedFits(): boolean {
    const { accept, multiple, directory } = this.#delegate.settings();
    const { wrapped } = this;
    return (
      wrapped?.multiple === multiple &&
      wrapped.webkitdirectory === directory &&
      wrapped.accept.replace(/\s/g, '') === String(acceptList(accept))
    );
  }

  /** The page has heard the person's click already. Another, at 0,0, would pass for a click outside a dialog. */
  #click(input: HTMLInputElement): void {
    const stop = (event: Event): void => event.stopPropagation();
    this.#host.addEventListener('click', stop);
    input.click();
    this.#host.removeEventListener('click', stop);
  }

  /** A label, a key or the page's script opens the input's own picker, which must obey the element too. */
  readonly #inputClicked = (event: Event): void => {
    const enabled = this.#delegate.enabled();
    // Without a gesture no picker opens. A testing tool then gives the input files, unless its click is prevented.
    const opens = event.target === this.wrapped && !event.defaultPrevented && navigator.userActivation?.isActive;
    if (!opens || (enabled && this.#wrappedFits)) return;
    event.preventDefault();
    if (enabled) this.open();
  };

  /** The input's events end with its own listeners, so that none is taken for the element's. */
  readonly #contain = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    if (input.type !== 'file' || mirroredInputs.has(input)) return;
    const stop = (): void => {
      event.stopPropagation();
      if (event.type === 'change') this.#take(input);
    };
    // Until the code that keeps a form's files in the input has loaded, the page must not find unchecked ones there.
    if (this.#delegate.settings().forForm) return stop();
    // Added now, it comes after the page's own. The event may not get as far.
    const listener = (heard: Event): unknown => heard === event && stop();
    input.addEventListener(event.type, listener, { once: true });
  };

  readonly #adopt = (): void => {
    const input = this.wrapped;
    this.#delegate.contentChanged();
    if (!input) return;
    const settings = this.#delegate.settings();
    // Naming no form takes the input out of the form's values and validation, and leaves it its name.
    if (!settings.forForm && input.getAttribute('form') !== '') input.setAttribute('form', '');
    // A person may have picked files before the script arrived.
    if (!settings.forForm || hasFileHooks(settings)) this.#take(input);
  };

  #take(target: EventTarget | null): void {
    const input = target as HTMLInputElement;
    if (mirroredInputs.has(input) || !input.files?.length) return;
    const files = [...input.files];
    // Emptied, so that picking the same file again is a change.
    input.value = '';
    this.#delegate.receive(files);
  }
}
