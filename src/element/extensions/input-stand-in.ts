import { css, type LitElement, type ReactiveController } from 'lit';
import { mirroredInputs } from '../controllers/picker.js';
import type { Extension, ExtensionContext } from './extension.js';

const styles = css`
  .frame:has(> .focused) .browse {
    outline: 2px solid var(--_accent);
    outline-offset: 2px;
  }
`;

/**
 * Makes the browse button stand for the wrapped input: it is the one tab stop, and is heard with the input's label and
 * description. The input can still be given the focus, and is then heard itself.
 */
class InputStandIn implements ReactiveController {
  readonly #host: LitElement;
  readonly #input: () => HTMLInputElement | null | undefined;

  constructor(host: LitElement, input: () => HTMLInputElement | null | undefined) {
    this.#host = host;
    this.#input = input;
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
    this.#passFocusOn(input);
    if (inForm && input.ariaHidden !== hidden) input.ariaHidden = hidden;
    if (input.tabIndex >= 0) input.tabIndex = -1;
    if (!button) return;
    const label = textOf(referredTo(input, 'aria-labelledby')) || input.ariaLabel || textOf([...input.labels!]);
    const text = textOf([button]);
    button.ariaLabel = label || !text ? `${label} ${text || button.title}`.trim() : null;
    button.ariaDescription = textOf(referredTo(input, 'aria-describedby')) || null;
  }

  /** An input that is not rendered cannot take the focus, and the button then takes it instead. */
  #passFocusOn(input: HTMLInputElement): void {
    const host = this.#host;
    const isHidden = (): boolean => host.contains(input) && input.checkVisibility?.() === false;
    input.focus = (options) => (isHidden() ? host.focus(options) : HTMLElement.prototype.focus.call(input, options));
  }
}

function referredTo(input: Element, attribute: string): Element[] {
  const ids = input.getAttribute(attribute)?.split(/\s+/) ?? [];
  return ids.flatMap((id) => (input.getRootNode() as Partial<Document>).getElementById?.(id) ?? []);
}

function textOf(elements: Element[]): string {
  return elements.map(({ textContent }) => textContent.trim()).join(' ');
}

export function inputStandIn(context: ExtensionContext): Extension {
  context.host.addController(new InputStandIn(context.host, () => context.wrappedInput()));
  return { decoration: { styles } };
}
