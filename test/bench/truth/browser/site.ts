import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundleWidget } from '../../harness/bundle.js';
import { installRivals } from '../../harness/rivals.js';

/** Each has a module of its name in `page/`. */
export const CLIENTS = ['ours', 'axios', 'uppy'];

/** The text of each file, by its path. */
export type Site = Record<string, string>;

/** The page of one client, with no other library on it. */
export async function buildSite(client: string): Promise<Site> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(`../page/${client}.ts`, import.meta.url))],
    nodePaths: client === 'uppy' ? [`${installRivals()}/node_modules`] : [],
    bundle: true,
    minify: true,
    format: 'esm',
    outdir: 'site',
    write: false,
  });
  const assets: Site = Object.fromEntries(outputFiles.map(({ path, text }) => [`/${basename(path)}`, text]));
  if (client === 'ours') assets['/widget.js'] = await bundleWidget();

  const tags = Object.keys(assets).map((path) =>
    path.endsWith('.css') ? `<link rel="stylesheet" href="${path}">` : `<script type="module" src="${path}"></script>`,
  );
  const page = `<!doctype html><meta charset="utf-8">${tags.join('')}<input id="files" type="file" multiple hidden>`;
  return { ...assets, '/index.html': page };
}
