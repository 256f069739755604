import { html, nothing, type TemplateResult } from 'lit';
import { viewerStrings } from '../../locales/english/viewer.js';
import { addEnglish, type Translator } from '../../locales/translator.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { viewerStyles } from '../styles/viewer-styles.js';
import { CROSS, pathIcon } from '../templates/icons.js';
import type { Decoration, Extension, ExtensionContext } from './extension.js';
import { keepClickInside, showDialog } from './modal.js';
import { isViewable, loadContent } from './viewer-content.js';

interface Shown {
  upload: ManagedTransfer;
  /** `null` if it cannot be shown, and nothing while it loads. */
  content?: HTMLElement | null;
  loading: AbortController;
}

/** Makes each thumbnail a button that shows its picture or video large, from where the others can be reached. */
class Preview implements Extension, Decoration {
  readonly decoration = this;
  readonly styles = viewerStyles;
  readonly #context: ExtensionContext;
  #shown?: Shown;
  #opener?: HTMLElement;

  constructor(context: ExtensionContext) {
    const { host } = context;
    this.#context = context;
    host.addController({ hostDisconnected: () => this.#close() });
    // A script knows the thumbnail as a part, and may click that and not the button in it.
    host.renderRoot.addEventListener('click', ({ target }) =>
      (target as Element).closest('.thumbnail')?.querySelector<HTMLElement>('.view')?.click(),
    );
  }

  readonly places: Decoration['places'] = {
    notes: (usual, { translator }) => html`${usual}${this.#shown ? this.#render(this.#shown, translator) : nothing}`,
    thumbnail: (usual, { translator, disabled }, upload) =>
      html`${usual}${
        isViewable(upload)
          ? html`<button
              type="button"
              class="view"
              part="view"
              aria-haspopup="dialog"
              aria-label=${translator.text('actionOnFile', { action: translator.text('view'), name: upload.name })}
              ?disabled=${disabled}
              @click=${(event: Event) => this.#open(event, upload)}
            ></button>`
          : nothing
      }`,
  };

  sync(): void {
    const { preview, binding } = this.#context.host;
    if (this.#shown && !(preview && binding.engine.list.has(this.#shown.upload))) this.#close();
  }

  get #dialog(): HTMLDialogElement | null {
    return this.#context.host.renderRoot.querySelector('dialog.viewer');
  }

  /** An avatar shows only its last row. */
  get #viewable(): ManagedTransfer[] {
    const { binding, variant } = this.#context.host;
    return binding.engine.list.all.slice(variant === 'avatar' ? -1 : 0).filter(isViewable);
  }

  #open(event: Event, upload: ManagedTransfer): void {
    keepClickInside(event);
    this.#opener = event.currentTarget as HTMLElement;
    this.#show(upload);
    void showDialog(this.#context.host, 'viewer');
  }

  #show(upload: ManagedTransfer): void {
    const { host } = this.#context;
    // A video that goes would take the focus with it.
    if (this.#shown?.content?.matches(':focus')) this.#dialog?.querySelector('button')?.focus();
    this.#shown?.loading.abort();
    const shown: Shown = (this.#shown = { upload, loading: new AbortController() });
    const { decodeImage } = host.binding.engine.owners.optionsOf(upload.owner);
    void loadContent(upload, decodeImage, shown.loading.signal).then((content) => {
      shown.content = content ?? null;
      host.requestUpdate();
    });
    host.requestUpdate();
  }

  #close(): void {
    const { host } = this.#context;
    const shown = this.#shown;
    if (!shown) return;
    this.#shown = undefined;
    shown.loading.abort();
    this.#dialog?.close();
    // Safari gives a button no focus when it is clicked, so closing alone would not bring it back there.
    const opener = this.#opener!;
    this.#opener = undefined;
    host.requestUpdate();
    opener.focus();
    void host.updateComplete.then(() => opener.isConnected || host.matches(':focus-within') || host.focus());
  }

  /** After the last comes the first. */
  #step(steps: number): void {
    const all = this.#viewable;
    const next = all.at((all.indexOf(this.#shown!.upload) + steps) % all.length);
    if (next && next !== this.#shown!.upload) this.#show(next);
  }

  #keyPressed(event: KeyboardEvent): void {
    // In a video the arrows seek, and with Alt they go through the browser's history.
    if (!this.#shown || event.target instanceof HTMLVideoElement || event.altKey || event.ctrlKey || event.metaKey)
      return;
    const forwards = this.#dialog!.matches(':dir(rtl)') ? -1 : 1;
    const index = this.#viewable.indexOf(this.#shown.upload);
    const keys: Record<string, number> = { ArrowLeft: -forwards, ArrowRight: forwards, Home: -index, End: -index - 1 };
    if (!(event.key in keys)) return;
    event.preventDefault();
    this.#step(keys[event.key]!);
  }

  #clicked(event: Event): void {
    const target = event.target as Element;
    // The default action of a click on a video is to play it.
    if (target instanceof HTMLVideoElement) event.stopPropagation();
    else keepClickInside(event);
    if (target.matches('dialog, .content')) this.#close();
  }

  #render({ upload, content }: Shown, translator: Translator): TemplateResult {
    const all = this.#viewable;
    const hasOthers = all.length > 1;
    const position = translator.text('viewPosition', { position: all.indexOf(upload) + 1, count: all.length });
    const button = (action: 'close' | 'previous' | 'next', symbol: TemplateResult, act: () => void): TemplateResult =>
      html`<button
        type="button"
        class=${action}
        part="button ${action}"
        title=${translator.text(action)}
        aria-label=${translator.text(action)}
        @click=${act}
      >
        ${symbol}
      </button>`;
    return html`<dialog
      class="viewer"
      part="viewer"
      aria-labelledby="viewer-title"
      @cancel=${() => this.#close()}
      @close=${({ target }: Event) => target === this.#dialog && !this.#dialog!.open && this.#close()}
      @keydown=${(event: KeyboardEvent) => this.#keyPressed(event)}
      @click=${(event: Event) => this.#clicked(event)}
    >
      <div class="title" id="viewer-title" aria-live="polite" aria-atomic="true">
        <bdi>${upload.name}</bdi> ${hasOthers ? html`<span>${position}</span>` : nothing}
      </div>
      ${button('close', pathIcon(CROSS), () => this.#close())}
      ${hasOthers ? button('previous', pathIcon('m14.5 6-6 6 6 6'), () => this.#step(-1)) : nothing}
      <div class="content" aria-busy=${content === undefined}>
        ${content === undefined ? html`<progress aria-labelledby="viewer-title"></progress>` : (content ?? html`<p role="status">${translator.text('viewFailed')}</p>`)}
      </div>
      ${hasOthers ? button('next', pathIcon('m9.5 6 6 6-6 6'), () => this.#step(1)) : nothing}
    </dialog>`;
  }
}

export function preview(context: ExtensionContext): Extension {
  addEnglish(viewerStrings);
  return new Preview(context);
}
