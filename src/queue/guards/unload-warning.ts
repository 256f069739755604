/** Asks the browser to confirm before the page closes. It listens only while needed, which keeps the page cacheable. */
export class UnloadWarning {
  #active = false;

  keep(active: boolean): void {
    if (active === this.#active || typeof window === 'undefined') return;
    this.#active = active;
    if (active) window.addEventListener('beforeunload', this);
    else window.removeEventListener('beforeunload', this);
  }

  handleEvent(event: Event): void {
    event.preventDefault();
  }
}
