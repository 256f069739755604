import { Assembly } from './assembly.js';

const MAX_ASSEMBLIES = 10_000;

/** The uploads of one format, by whatever the format knows them by. Finished ones stay, to answer a repeat. */
export class Assemblies {
  readonly #byKey = new Map<string, Assembly>();

  constructor(readonly expiryMs: number) {}

  find(key: string): Assembly | undefined {
    const assembly = this.#byKey.get(key);
    return assembly && !assembly.discarded && !this.#isExpired(assembly) ? assembly : undefined;
  }

  /** Starts an upload, in place of any other under that key. */
  begin(key: string): Assembly {
    this.#drop(key);
    for (const [oldKey, old] of this.#byKey) {
      if (this.#isExpired(old) || this.#byKey.size >= MAX_ASSEMBLIES) this.#drop(oldKey);
    }
    const assembly = new Assembly();
    this.#byKey.set(key, assembly);
    return assembly;
  }

  /** Deletes what has arrived, and refuses a later chunk that was already on its way. */
  async cancel(key: string): Promise<void> {
    await (this.#byKey.get(key) ?? this.begin(key)).discard();
  }

  wasCancelled(key: string): boolean {
    return this.#byKey.get(key)?.discarded ?? false;
  }

  #drop(key: string): void {
    this.#byKey.get(key)?.discard().catch(console.error);
    this.#byKey.delete(key);
  }

  #isExpired({ touchedAtMs }: Assembly): boolean {
    return performance.now() - touchedAtMs > this.expiryMs;
  }
}
