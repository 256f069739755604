interface ContentListener {
  beforeRead(): void;
  afterWrite(): void;
}

const getters = new WeakSet<object>();

/** Whether a property of an input is one that `watchContent` has put there. */
export function isWatcher({ get }: { get?: object }): boolean {
  return getters.has(get!);
}

/**
 * Hears when a script reads or sets an input's `files` or `value`, for which the browser has no event. Gives the function
 * that ends this.
 */
export function watchContent(input: HTMLInputElement, listener: ContentListener): () => void {
  const undo = ['files', 'value'].map((name) => {
    // React keeps an accessor of its own there.
    const before = Object.getOwnPropertyDescriptor(input, name);
    const inner = Object.create(Object.getPrototypeOf(input) as object, before ? { [name]: before } : {}) as object;
    const get = (): unknown => (listener.beforeRead(), Reflect.get(inner, name, input));
    getters.add(get);
    Object.defineProperty(input, name, {
      configurable: true,
      get,
      set(value: unknown) {
        Reflect.set(inner, name, value, input);
        listener.afterWrite();
      },
    });
    return () => (before ? Object.defineProperty(input, name, before) : Reflect.deleteProperty(input, name));
  });
  return () => undo.forEach((step) => step());
}
