/** First come, first served, with members that may leave or go ahead, each in constant time. */
export class PendingList<Member> {
  readonly #ahead = new Set<Member>();
  readonly #rest = new Set<Member>();
  // A set's iterator sees later additions. Starting a new one each time would walk over every deleted entry.
  readonly #cursor = this.#rest.values();

  get size(): number {
    return this.#ahead.size + this.#rest.size;
  }

  add(member: Member, ahead = false): void {
    (ahead ? this.#ahead : this.#rest).add(member);
  }

  delete(member: Member): void {
    this.#ahead.delete(member);
    this.#rest.delete(member);
  }

  /** Removes the first member and returns it. The list must not be empty. */
  take(): Member {
    const member = (this.#ahead.size ? this.#ahead.values() : this.#cursor).next().value as Member;
    this.delete(member);
    return member;
  }
}
