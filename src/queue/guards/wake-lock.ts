/** Keeps the screen on, because a device that sleeps stops sending. A refusal costs only the lock. */
export class WakeLock {
  #active = false;
  #sentinel?: Promise<WakeLockSentinel | void>;

  keep(active: boolean): void {
    if (active === this.#active || !globalThis.navigator?.wakeLock) return;
    this.#active = active;
    // The browser drops the lock whenever the page is hidden.
    if (active) document.addEventListener('visibilitychange', this);
    else document.removeEventListener('visibilitychange', this);
    this.handleEvent();
  }

  handleEvent(): void {
    this.#sentinel?.then((sentinel) => sentinel?.release()).catch(() => {});
    this.#sentinel =
      this.#active && !document.hidden ? navigator.wakeLock.request('screen').catch(() => {}) : undefined;
  }
}
