import { execSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseAst } from 'vite';
import { buildApp, firstLoadBytes, gzippedBytes } from './first-load.js';

export const MAX_FIRST_LOAD_BYTES = 45_000;

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

/** Weighs the files as they are published, since bundling them again would change them. */
function cdnBytes(): number {
  const paths = new Set([join(PROJECT, 'dist/cdn/upload-progress.js')]);
  let bytes = 0;
  for (const path of paths) {
    const code = readFileSync(path, 'utf8');
    bytes += gzippedBytes(code);
    for (const statement of parseAst(code).body) {
      if ('source' in statement && statement.source) paths.add(join(dirname(path), statement.source.value));
    }
  }
  return bytes;
}

/** The app imports the package by name, so that its `exports` and `sideEffects` count. */
async function appBytes(): Promise<number> {
  const root = mkdtempSync(join(tmpdir(), 'upload-progress-size-'));
  try {
    mkdirSync(join(root, 'node_modules'));
    symlinkSync(PROJECT, join(root, 'node_modules/upload-progress'), 'junction');
    writeFileSync(join(root, 'main.js'), "import 'upload-progress';");
    return firstLoadBytes(await buildApp(join(root, 'main.js'), { root }));
  } finally {
    rmSync(root, { recursive: true });
  }
}

/** Builds the package, and returns its gzipped first load for each way of using it. */
export async function packageSizes(): Promise<Record<string, number>> {
  execSync('npm run --silent build', { cwd: PROJECT, stdio: ['ignore', 2, 2] });
  return { 'script tag': cdnBytes(), 'Vite app': await appBytes() };
}
