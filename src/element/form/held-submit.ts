const FORM_ATTRIBUTES = ['action', 'method', 'enctype', 'target'];
const BUTTON_ATTRIBUTES = ['type', 'name', 'value', 'formnovalidate', ...FORM_ATTRIBUTES.map((name) => `form${name}`)];

/** A submit that is to be made later. It goes as it was asked for, or not at all, however the page changes meanwhile. */
export class HeldSubmit {
  readonly #form: HTMLFormElement;
  readonly #route: string;
  readonly #button: HTMLButtonElement | null;
  readonly #standIn?: HTMLElement;

  constructor({ target, submitter }: SubmitEvent) {
    this.#form = target as HTMLFormElement;
    this.#route = routeOf(this.#form);
    this.#button = submitter as HTMLButtonElement | null;
    this.#standIn = submitter ? standInFor(submitter) : undefined;
  }

  /** `form` is the one that the element belongs to now. */
  release(form: HTMLFormElement | null): void {
    if (form !== this.#form || routeOf(form) !== this.#route) return;
    const button = this.#button;
    const standIn = this.#standIn;
    // Through the prototypes, because a field may be named "requestSubmit" or "append".
    const submit = (submitter: HTMLElement | null): void =>
      HTMLFormElement.prototype.requestSubmit.call(form, submitter);
    if (!button || !standIn) return submit(null);
    // The value of a disabled button would be left out.
    if (button.form === form && !button.matches(':disabled') && standInFor(button).isEqualNode(standIn))
      return submit(button);
    Element.prototype.append.call(form, standIn);
    submit(standIn);
    standIn.remove();
  }
}

/** Where and how a form is sent. Rails and Laravel take the method from a field. */
function routeOf(form: HTMLFormElement): string {
  const attributes = FORM_ATTRIBUTES.map((name) => Element.prototype.getAttribute.call(form, name));
  const override = Element.prototype.querySelector.call(form, 'input[name=_method]') as HTMLInputElement | null;
  return JSON.stringify([...attributes, override?.value]);
}

/** A hidden button that submits what this one would now. */
function standInFor(button: HTMLElement): HTMLElement {
  const standIn = button.ownerDocument.createElement(button.localName);
  standIn.hidden = true;
  for (const name of BUTTON_ATTRIBUTES) {
    if (button.hasAttribute(name)) standIn.setAttribute(name, button.getAttribute(name)!);
  }
  return standIn;
}
