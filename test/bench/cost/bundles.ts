import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { buildApp, type Bundle } from '../../../scripts/size/first-load.js';
import { RIVALS_DIRECTORY } from '../harness/rivals.js';

export const RIVALS = ['uppy', 'filepond', 'dropzone', 'vaadin'];
export const CLIENTS = ['axios', 'ours', ...RIVALS];

/** Builds a module of this directory as an application. */
export function bundle(name: string, minify = true): Promise<Bundle> {
  const entry = fileURLToPath(new URL(`${name}.ts`, import.meta.url));
  const resolveRivals: Plugin = {
    name: 'resolve-rivals',
    enforce: 'pre',
    resolveId(source, importer) {
      if (
        importer?.startsWith(dirname(entry)) !== true ||
        source.startsWith('.') ||
        !RIVALS.some((rival) => source.includes(rival))
      )
        return null;
      return this.resolve(source, join(RIVALS_DIRECTORY, 'package.json'));
    },
  };
  return buildApp(entry, { plugins: [resolveRivals], build: { minify } });
}
