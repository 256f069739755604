/** Successes before a server that refused is offered one more request. It doubles each time that one is refused. */
const FIRST_PATIENCE = 20;
const LONGEST_PATIENCE = 320;

/** How many requests a server takes at once. It falls below the number that was refused, and is raised by one now and then. */
export class ServerCeiling {
  requests = Infinity;
  #patience = FIRST_PATIENCE;
  #successes = 0;
  /** The last raise has not yet been refused. */
  #onTrial = false;

  refused(requests: number): void {
    if (this.#onTrial) this.#patience = Math.min(LONGEST_PATIENCE, 2 * this.#patience);
    this.#onTrial = false;
    this.#successes = 0;
    this.requests = Math.max(1, requests - 1);
  }

  /** A request has succeeded while the ceiling held others back. */
  succeeded(): void {
    if (++this.#successes < this.#patience) return;
    if (this.#onTrial) this.#patience = FIRST_PATIENCE;
    this.#onTrial = true;
    this.#successes = 0;
    this.requests++;
  }
}
