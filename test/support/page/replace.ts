import { afterTest } from './cleanup.js';

/** Swaps a method for the length of this test. `replacement` is given the original. */
export function replaceMethod<Owner, Name extends keyof Owner>(
  owner: Owner,
  name: Name,
  replacement: (original: Owner[Name]) => Owner[Name],
): void {
  const original = owner[name];
  owner[name] = replacement(original);
  afterTest(() => (owner[name] = original));
}

/** Gives a property that the browser defines with a getter another value, until the returned function is called. */
export function replaceGetter(owner: object, name: string, get: () => unknown): () => void {
  const original = Object.getOwnPropertyDescriptor(owner, name);
  const restore = () => void (original ? Object.defineProperty(owner, name, original) : delete owner[name]);
  Object.defineProperty(owner, name, { get, configurable: true });
  afterTest(restore);
  return restore;
}

/** Makes the page's clock jump ahead. */
export function skipTime(durationMs: number): void {
  replaceMethod(performance, 'now', (now) => () => now.call(performance) + durationMs);
}
