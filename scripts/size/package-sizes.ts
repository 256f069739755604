import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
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

export const SIZE_TARGETS: Sizes = { 'to show the widget': 37_000, 'through a first plain upload': 68_000 };

/** What an app that esbuild bundles has reached. A new feature loads on demand, and these do not rise. */
export const SIZE_LIMITS: Sizes = { 'to show the widget': 37_000, 'through a first plain upload': 72_900 };
export const STATIC_LIMITS: Partial<Sizes> = { 'through a first plain upload': 77_300 };
/** The CDN script keeps every export. */
const CDN_LIMITS: Sizes = { 'to show the widget': 37_900, 'through a first plain upload': 74_000 };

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

/** `dist/cdn` has two scripts, whose chunks have the same names, so a chunk is found by following the entry's own imports. */
function chunkOf(folder: string, entry: string, name: string): string {
  const chunks = new Set([entry]);
  for (const chunk of chunks) {
    if (new RegExp(`^${name}-[\\w-]{8}\\.js$`).test(chunk)) return chunk;
    for (const [, imported] of readFileSync(join(folder, chunk), 'utf8').matchAll(/["`]\.\/([\w-]+\.js)["`]/g)) {
      chunks.add(imported!);
    }
  }
  throw new Error(`${folder} has no chunk for the module "${name}".`);
}

function sizesIn(folder: string, entry: string): Sizes {
  const onDemand = PLAIN_UPLOAD.map((name) => chunkOf(folder, entry, name));
  return {
    'to show the widget': weigh(folder, [entry]),
    'through a first plain upload': weigh(folder, [entry, ...onDemand]),
  };
}

/** The app imports the package by name, so that its `exports` and `sideEffects` count. */
async function inEsbuildApp<Result>(entry: string, measure: (folder: string) => Result): Promise<Result> {
  const root = mkdtempSync(join(tmpdir(), 'upload-progress-size-'));
  try {
    mkdirSync(join(root, 'node_modules'));
    symlinkSync(PROJECT, join(root, 'node_modules/upload-progress'), 'junction');
    const outdir = join(root, 'out');
    const stdin = { contents: `import '${entry}';`, resolveDir: root };
    await build({ stdin, outdir, bundle: true, splitting: true, minify: true, format: 'esm' });
    return measure(outdir);
  } finally {
    rmSync(root, { recursive: true });
  }
}

/** The sizes of the package that is built in `dist`, and their limits, for each way of using it. */
export async function packageSizes(): Promise<Record<string, [sizes: Partial<Sizes>, limits: Partial<Sizes>]>> {
  const app = await inEsbuildApp('upload-progress', (folder) => sizesIn(folder, 'stdin.js'));
  const whole = await inEsbuildApp('upload-progress/static', (folder) => weigh(folder, ['stdin.js']));
  return {
    'An app bundled by esbuild': [app, SIZE_LIMITS],
    'The same with the static entry': [{ 'through a first plain upload': whole }, STATIC_LIMITS],
    'The CDN script': [sizesIn(join(PROJECT, 'dist/cdn'), 'upload-progress.js'), CDN_LIMITS],
  };
}
