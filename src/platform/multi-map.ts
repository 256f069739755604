/** A map from a key to several values, in the order added. */
export class MultiMap<Key, Value> {
  readonly #sets = new Map<Key, Set<Value>>();

  get(key: Key): Iterable<Value> {
    return this.#sets.get(key) ?? [];
  }

  find(key: Key, matches: (value: Value) => boolean): Value | undefined {
    for (const value of this.get(key)) if (matches(value)) return value;
  }

  add(key: Key, value: Value): void {
    this.#sets.set(key, (this.#sets.get(key) ?? new Set<Value>()).add(value));
  }

  delete(key: Key, value: Value): void {
    const values = this.#sets.get(key);
    if (values?.delete(value) && !values.size) this.#sets.delete(key);
  }
}
