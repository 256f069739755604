import type { LitElement, ReactiveController } from 'lit';
import { mirroredInputs } from './picker.js';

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
    const box = root?.querySelector<HTMLElement>('.wrapped');
    const button = root?.querySelector<HTMLElement>('.browse');
    if (!box) return;
    // Where the input stays in its form, what stands beside it is shown.
    const inForm = box.classList.toggle('in-form', mirroredInputs.has(input!));
    const hidden = box.classList.toggle('focused', input?.matches(':focus') ?? false) ? null : 'true';
    box.ariaHidden = inForm ? null : hidden;
    const slot = box.firstElementChild as HTMLElement;
    if (inForm) slot.removeAttribute('tabindex');
    else slot.tabIndex = -1;
    if (!input) return;
    if (inForm && input.ariaHidden !== hidden) input.ariaHidden = hidden;
    if (input.tabIndex >= 0) input.tabIndex = -1;
    if (!button) return;
    const label = textOf(referredTo(input, 'aria-labelledby')) || input.ariaLabel || textOf([...input.labels!]);
    const text = textOf([button]);
    button.ariaLabel = label || !text ? `${label} ${text || button.title}`.trim() : null;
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
