/** What the element uses of `ElementInternals`. */
export interface FormInternals extends Pick<
  ElementInternals,
  'role' | 'form' | 'labels' | 'validity' | 'validationMessage' | 'setValidity' | 'checkValidity' | 'reportValidity'
> {
  setFormValue(values: FormData): void;
}

/** For jsdom and happy-dom, in which a custom element cannot be a form control. Hidden inputs carry its values there. */
class PlainInternals implements FormInternals {
  role = null;
  validity = { valid: true } as ValidityState;
  validationMessage = '';
  #inputs: Element[] = [];
  readonly #host: HTMLElement;

  constructor(host: HTMLElement) {
    this.#host = host;
  }

  get form(): HTMLFormElement | null {
    return this.#host.closest?.('form');
  }

  get labels(): NodeList {
    return this.#host.ownerDocument.querySelectorAll(`label[for=${JSON.stringify(this.#host.id)}]`);
  }

  setFormValue(values: FormData): void {
    const host = this.#host;
    for (const input of this.#inputs) input.remove();
    this.#inputs = [...values].map(([name, value]) =>
      host.appendChild(Object.assign(host.ownerDocument.createElement('input'), { type: 'hidden', name, value })),
    );
  }

  setValidity(flags?: ValidityStateFlags, message = ''): void {
    this.validity = { ...flags, valid: !message } as ValidityState;
    this.validationMessage = message;
  }

  checkValidity(): boolean {
    return this.validity.valid;
  }

  reportValidity(): boolean {
    return this.validity.valid;
  }
}

export function internalsOf(host: HTMLElement): FormInternals {
  const internals = host.attachInternals?.() as Partial<ElementInternals> | undefined;
  return internals?.setFormValue ? (internals as ElementInternals) : new PlainInternals(host);
}
