type Plain = Record<string, unknown>;
type Callback = (...input: unknown[]) => unknown;

function isPlain(value: unknown): value is Plain {
  return Array.isArray(value) || (Boolean(value) && Object.getPrototypeOf(value) === Object.prototype);
}

/** An axios instance is a function too, but one with properties. */
function isCallback(value: unknown): value is Callback {
  return typeof value === 'function' && !('interceptors' in value);
}

/**
 * Takes the options of each render, whose objects and functions are new every time, and finds what has really changed.
 * Each function gets one stand-in, which calls the latest.
 */
export class LatestOptions {
  #stable: Plain = {};
  readonly #targets = new WeakMap<Callback, Callback>();

  /** The options that differ from those of the last call. One that is gone is `undefined`. */
  changes(options: object): Plain {
    const before = this.#stable;
    const after = (this.#stable = this.#settle(before, options) as Plain);
    const changed = Object.keys({ ...before, ...after }).filter((name) => !Object.is(before[name], after[name]));
    return Object.fromEntries(changed.map((name) => [name, after[name]]));
  }

  /** The previous value if the next one means the same. */
  #settle(previous: unknown, next: unknown, holder?: Plain): unknown {
    if (isCallback(next)) {
      const standIn: Callback = this.#targets.has(previous as Callback)
        ? (previous as Callback)
        : (...input) => this.#targets.get(standIn)!(...input);
      this.#targets.set(standIn, next.bind(holder));
      return standIn;
    }
    if (!isPlain(next)) return next;
    const last = isPlain(previous) && Array.isArray(previous) === Array.isArray(next) ? previous : undefined;
    const entries = Object.entries(next).map(([key, value]) => [key, this.#settle(last?.[key], value, next)] as const);
    const same = last && entries.length === Object.keys(last).length;
    if (same && entries.every(([key, value]) => key in last && Object.is(last[key], value))) return last;
    return Array.isArray(next) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
  }
}
