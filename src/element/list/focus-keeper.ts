import type { LitElement, ReactiveController } from 'lit';

/** When a render takes away the focused button, puts the focus on the nearest thing that is left. */
export class FocusKeeper implements ReactiveController {
  #focused?: Element | null;
  #row?: Element | null;
  readonly #host: LitElement;

  constructor(host: LitElement) {
    this.#host = host;
    host.addController(this);
  }

  hostUpdate(): void {
    this.#focused = this.#host.shadowRoot?.activeElement;
    this.#row = this.#focused?.closest('.item');
  }

  hostUpdated(): void {
    const root = this.#host.shadowRoot!;
    const focused = this.#focused;
    if (!focused || (root.activeElement && !focused.closest('[hidden]'))) return;
    const place = Number(this.#row?.getAttribute('aria-posinset'));
    // The row that took the place, or the one before when the last row went.
    const rows = place ? [place, place - 1].map((at) => `[aria-posinset="${at}"] button:last-of-type`) : [];
    const others = [place ? '.list' : '.totals:not([hidden]) button', '.browse'];
    for (const selector of [...rows, ...others]) {
      const next = root.querySelector<HTMLElement>(selector);
      if (next) return next.focus({ preventScroll: true });
    }
  }
}
