import type { Strings } from './english.js';

const tables = new Map<string, Partial<Strings>>();

/** Called whenever a language is registered. */
export const localeWatchers = new Set<() => void>();

/** Adds a language, or changes entries of one, for every element. `pt-BR` takes what it lacks from `pt`. */
export function registerLocale(tag: string, strings: Partial<Strings>): void {
  const key = tag.toLowerCase();
  tables.set(key, { ...tables.get(key), ...strings });
  for (const watcher of localeWatchers) watcher();
}

/** Registers a language of the package, under what the application has registered for it. */
export function registerShipped(tag: string, strings: Strings): void {
  registerLocale(tag, { ...strings, ...tables.get(tag) });
}

/** The registered entries for a tag, with the more specific laid over the less. */
export function stringsFor(tag: string): Partial<Strings> {
  const parts = tag.toLowerCase().split('-');
  return Object.assign(
    {},
    ...parts.map((_, index) => tables.get(parts.slice(0, index + 1).join('-'))),
  ) as Partial<Strings>;
}
