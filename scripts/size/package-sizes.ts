import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { parseAst } from 'vite';
import { gzippedBytes } from './first-load.js';

/** Gzipped bytes that a page has fetched by each of these moments. */
export interface Sizes {
  'to show the widget': number;
  'through a first plain upload': number;
}

export const SIZE_TARGETS: Sizes = { 'to show the widget': 42_000, 'through a first plain upload': 58_000 };

/** The targets are missed. These keep the package from growing further. */
export const SIZE_LIMITS: Sizes = { 'to show the widget': 48_500, 'through a first plain upload': 65_500 };

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

/** The chunks that a plain upload loads on demand. Bundlers name each after its module. */
const PLAIN_UPLOAD = ['form', 'upload-sender', 'list-view'];

/** Weighs some chunks of a folder, with all that they import statically. */
function weigh(folder: string, chunks: string[]): number {
  const paths = new Set(chunks.map((chunk) => join(folder, chunk)));
  let bytes = 0;
  for (const path of paths) {
    const code = readFileSync(path, 'utf8');
    bytes += gzippedBytes(code);
    for (const statement of parseAst(code).body) {
      if ('source' in statement && statement.source) paths.add(join(folder, statement.source.value));
    }
  }
  return bytes;
}

function sizesIn(folder: string, entry: string): Sizes {
  const onDemand = PLAIN_UPLOAD.map((name) => {
    const chunk = readdirSync(folder).find((file) => new RegExp(`^${name}-[\\w-]{8}\\.js$`).test(file));
    if (!chunk) throw new Error(`${folder} has no chunk for the module "${name}".`);
    return chunk;
  });
  return {
    'to show the widget': weigh(folder, [entry]),
    'through a first plain upload': weigh(folder, [entry, ...onDemand]),
  };
}

/** The app imports the package by name, so that its `exports` and `sideEffects` count. */
async function esbuildAppSizes(): Promise<Sizes> {
  const root = mkdtempSync(join(tmpdir(), 'upload-progress-size-'));
  try {
    mkdirSync(join(root, 'node_modules'));
    symlinkSync(PROJECT, join(root, 'node_modules/upload-progress'), 'junction');
    const outdir = join(root, 'out');
    const stdin = { contents: "import 'upload-progress';", resolveDir: root };
    await build({ stdin, outdir, bundle: true, splitting: true, minify: true, format: 'esm' });
    return sizesIn(outdir, 'stdin.js');
  } finally {
    rmSync(root, { recursive: true });
  }
}

/** The sizes of the package that is built in `dist`, for each way of using it. */
export async function packageSizes(): Promise<Record<string, Sizes>> {
  return {
    'An app bundled by esbuild': await esbuildAppSizes(),
    'The CDN script': sizesIn(join(PROJECT, 'dist/cdn'), 'upload-progress.js'),
  };
}
