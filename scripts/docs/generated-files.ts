import { elementsOf } from './elements.js';
import { manifest } from './manifest.js';
import { reference } from './reference.js';
import { readSource } from './source.js';

/** What each generated file should hold, by its path. */
export function generatedFiles(): Record<string, string> {
  const source = readSource();
  const elements = elementsOf(source);
  return {
    'custom-elements.json': `${JSON.stringify(manifest(elements), null, 2)}\n`,
    'docs/api.md': reference(source, elements),
  };
}
