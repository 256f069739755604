import { manifest } from './manifest.js';
import { reference } from './reference.js';
import { readSource } from './source.js';

/** What each generated file should hold, by its path. */
export function generatedFiles(): Record<string, string> {
  const source = readSource();
  const elements = manifest(source);
  // `inheritedFrom` would point at a class that the package does not export.
  const json = JSON.stringify(elements, (key, value: unknown) => (key === 'inheritedFrom' ? undefined : value), 2);
  return { 'custom-elements.json': `${json}\n`, 'docs/api.md': reference(source, elements) };
}
