import type { LitElement, ReactiveController } from 'lit';

/**
 * Makes the browse button stand for the wrapped input: it is the one tab stop, and is heard with the input's label and
 * description. The input can still be given the focus, and is then heard itself.
 */
export class InputStandIn implements ReactiveController {
  readonly #host: LitElement;
  readonly #input: () => HTMLInputElement | null | undefined;

  constructor(host: LitElement, input: () => HTMLInputElement | null | undefined) {
    this.#host = host;
    this.#input = input;
    host.addController(this);
    // A label may have changed since the last render.
    for (const type of ['focusin', 'focusout']) host.addEventListener(type, () => this.hostUpdated());
  }

  hostUpdated(): void {
    const root = this.#host.shadowRoot;
    const input = this.#input();
    const slot = root?.querySelector<HTMLElement>('.wrapped');
    const button = root?.querySelector<HTMLElement>('.browse');
    if (!slot) return;
    slot.tabIndex = -1;
    slot.ariaHidden = input?.matches(':focus') ? null : 'true';
    if (!input) return;
    if (input.tabIndex >= 0) input.tabIndex = -1;
    if (!button) return;
    const label = textOf(referredTo(input, 'aria-labelledby')) || input.ariaLabel || textOf([...input.labels!]);
    button.ariaLabel = label ? `${label} ${button.title || textOf([button])}` : button.title || null;
    button.ariaDescription = textOf(referredTo(input, 'aria-describedby')) || null;
  }
}

function referredTo(input: Element, attribute: string): Element[] {
  const ids = input.getAttribute(attribute)?.split(/\s+/) ?? [];
  return ids.flatMap((id) => (input.getRootNode() as Partial<Document>).getElementById?.(id) ?? []);
}

function textOf(elements: Element[]): string {
  return elements.map(({ textContent }) => textContent.trim()).join(' ');
}
