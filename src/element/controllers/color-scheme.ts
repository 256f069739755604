import { html, type LitElement, type ReactiveController, type TemplateResult } from 'lit';

/** The lightness in Oklab above which text is taken to stand on a dark ground. */
const LIGHT_TEXT = 0.66;

/** Takes the colour scheme from the colour of the text, because many dark pages do not declare theirs. */
export class ColorScheme implements ReactiveController {
  readonly #host: LitElement;

  constructor(host: LitElement) {
    this.#host = host;
    host.addController(this);
  }

  hostUpdated(): void {
    if (!this.#host.hasUpdated) this.#read();
  }

  render(): TemplateResult {
    return html`<div class="unseen swatch" @transitionend=${this.#read}></div>`;
  }

  readonly #read = (): void => {
    const fit = this.#host.renderRoot.querySelector<HTMLElement>('.fit')!;
    const lightness = parseFloat(getComputedStyle(fit).outlineColor.slice('oklab('.length));
    if (lightness >= 0) fit.style.colorScheme = lightness > LIGHT_TEXT ? 'dark' : 'light';
  };
}
