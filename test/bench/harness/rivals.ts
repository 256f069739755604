import { execSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A bundler finds the rivals when it resolves imports from here. */
export const RIVALS_DIRECTORY = fileURLToPath(new URL('../rivals', import.meta.url));

/** Installs the locked versions of the rivals, unless they are there already. Returns their directory. */
export function installRivals(): string {
  const lock = readFileSync(join(RIVALS_DIRECTORY, 'package-lock.json'), 'utf8');
  const installedLock = join(RIVALS_DIRECTORY, 'node_modules', '.installed-lock');
  if (existsSync(installedLock) && readFileSync(installedLock, 'utf8') === lock) return RIVALS_DIRECTORY;

  console.error('Installing the rivals');
  // npm's output goes to stderr, because stdout is the benchmark's report.
  execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: RIVALS_DIRECTORY, stdio: ['ignore', 2, 2] });
  writeFileSync(installedLock, lock);
  return RIVALS_DIRECTORY;
}
