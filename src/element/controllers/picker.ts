import { html, nothing, type LitElement, type ReactiveController, type TemplateResult } from 'lit';
import { acceptList } from '../../intake/accept.js';
import { pickWithHandles } from '../../intake/handle-picker.js';

export interface PickerSettings {
  accept?: string;
  multiple: boolean;
  directory: boolean;
  persist?: boolean;
}

/** Opens a file picker: the wrapped input's where that is set up as the element is, and otherwise one of its own. */
export class Picker implements ReactiveController {
  #observer?: MutationObserver;
  readonly #host: LitElement;
  readonly #receive: (files: File[]) => void;
  readonly #contentChanged: () => void;

  constructor(host: LitElement, receive: (files: File[]) => void, contentChanged: () => void) {
    this.#host = host;
    this.#receive = receive;
    this.#contentChanged = contentChanged;
    host.addController(this);
    host.addEventListener('change', this.#picked);
  }

  get wrapped(): HTMLInputElement | null | undefined {
    // A server's stand-in for HTMLElement has no querySelector.
    return this.#host.querySelector?.<HTMLInputElement>('input[type=file]');
  }

  hostConnected(): void {
    this.#observer ??= new MutationObserver(this.#adopt);
    this.#observer.observe(this.#host, { childList: true, subtree: true, attributes: true });
    queueMicrotask(this.#adopt);
  }

  hostDisconnected(): void {
    this.#observer?.disconnect();
  }

  open({ accept, multiple, directory, persist }: PickerSettings): void {
    const { wrapped } = this;
    const list = String(acceptList(accept));
    const fits =
      wrapped?.multiple === multiple &&
      wrapped.webkitdirectory === directory &&
      wrapped.accept.replace(/\s/g, '') === list;
    const input = fits ? wrapped : this.#host.renderRoot.querySelector<HTMLInputElement>('.picker')!;
    if (!persist || directory || !('showOpenFilePicker' in window)) return this.#click(input);
    pickWithHandles(multiple, accept).then(
      this.#receive,
      (error: Error) => error.name === 'AbortError' || this.#click(input),
    );
  }

  render({ accept, multiple, directory }: PickerSettings): TemplateResult {
    return html`<slot class="wrapped"></slot>
      <input
        class="picker"
        type="file"
        hidden
        accept=${String(acceptList(accept)) || nothing}
        capture=${this.wrapped?.getAttribute('capture') ?? nothing}
        ?multiple=${multiple}
        ?webkitdirectory=${directory}
        @change=${this.#picked}
      />`;
  }

  /** The page has heard the person's click already. Another, at 0,0, would pass for a click outside a dialog. */
  #click(input: HTMLInputElement): void {
    const stop = (event: Event): void => event.stopPropagation();
    this.#host.addEventListener('click', stop);
    input.click();
    this.#host.removeEventListener('click', stop);
  }

  readonly #adopt = (): void => {
    const { wrapped: target } = this;
    // Naming no form takes the input out of the form's values and validation, and leaves it its name.
    if (target && target.getAttribute('form') !== '') target.setAttribute('form', '');
    this.#contentChanged();
    // A person may have picked files before the script arrived.
    this.#picked({ target });
  };

  readonly #picked = ({ target }: { target?: unknown }): void => {
    const input = target as HTMLInputElement | null;
    if (!input?.files?.length) return;
    const files = [...input.files];
    // Emptied, so that picking the same file again is a change.
    input.value = '';
    this.#receive(files);
  };
}
