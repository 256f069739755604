import { parseWithExactIntegers } from '../../platform/exact-json.js';
import type { ExistingFile } from '../../transfer/existing-file.js';

/** Reads the `existing` attribute or property, or throws with what is wrong. */
export function parseExisting(given: unknown): ExistingFile[] {
  if (!given) return [];
  const list: unknown = typeof given === 'string' ? parseWithExactIntegers(given) : given;
  if (list === null) return [];
  if (!Array.isArray(list)) throw new TypeError('it must be a list');
  return list.map((entry: Partial<ExistingFile> | null, index) => {
    if (typeof entry?.name !== 'string' || !entry.name) throw new TypeError(`entry ${index + 1} has no "name"`);
    if (!/string|number/.test(typeof entry.value)) throw new TypeError(`entry ${index + 1} has no "value"`);
    return { ...(entry as ExistingFile) };
  });
}
