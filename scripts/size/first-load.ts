import { gzipSync } from 'node:zlib';
import { build, type InlineConfig, type Rolldown } from 'vite';

export type Bundle = Rolldown.RolldownOutput['output'];

export function gzippedBytes(content: string | Uint8Array): number {
  return gzipSync(content, { level: 9 }).length;
}

/** Builds an entry module in memory, as Vite builds an application. */
export async function buildApp(entry: string, config: InlineConfig = {}): Promise<Bundle> {
  const result = await build({
    configFile: false,
    logLevel: 'error',
    ...config,
    build: { write: false, rolldownOptions: { input: entry }, ...config.build },
  });
  if (!('output' in result)) throw new Error(`Building ${entry} gave no bundle.`);
  return result.output;
}

/** The files that a page fetches before it can start: the entry, its static imports and their styles. */
export function firstLoad(bundle: Bundle): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>();
  const names = new Set(bundle.filter((file) => file.type === 'chunk' && file.isEntry).map((file) => file.fileName));
  for (const name of names) {
    const file = bundle.find(({ fileName }) => fileName === name);
    if (!file) throw new Error(`The bundle imports ${name}, which is not in it.`);
    files.set(name, file.type === 'chunk' ? file.code : file.source);
    if (file.type !== 'chunk') continue;
    for (const imported of [...file.imports, ...(file.viteMetadata?.importedCss ?? [])]) names.add(imported);
  }
  return files;
}

export function firstLoadBytes(bundle: Bundle): number {
  return [...firstLoad(bundle).values()].reduce((sum, content) => sum + gzippedBytes(content), 0);
}
