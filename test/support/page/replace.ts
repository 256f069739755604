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
