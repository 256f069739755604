import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { findChromium } from './find-chromium.js';

/** The path of a Chromium to test with. Where the machine has none, one is installed first. */
export async function ensureChromium(): Promise<string> {
  const path = (await findChromium()) ?? (await installWithApt()) ?? (await downloadWithPlaywright());
  if (!path) throw new Error('No browser could be installed. Install Chrome or Chromium, or set CHROME_PATH to one.');
  return path;
}

async function installWithApt(): Promise<string | undefined> {
  if (!isDebian() || process.getuid?.() !== 0) return undefined;

  console.log("No browser was found. Installing Debian's chromium with apt-get.");
  // One unreachable source fails the update, though the others may well have the package.
  run('apt-get', ['update']);
  run('apt-get', ['install', '--yes', '--no-install-recommends', 'chromium']);
  return findChromium();
}

async function downloadWithPlaywright(): Promise<string | undefined> {
  console.log('No browser was found. Downloading Chromium with playwright-core.');
  const directory = dirname(createRequire(import.meta.url).resolve('playwright-core/package.json'));
  run(process.execPath, [join(directory, 'cli.js'), 'install', '--no-shell', 'chromium']);
  return findChromium();
}

/** Ubuntu has apt too, but its chromium package only points at a snap, which a container cannot run. */
function isDebian(): boolean {
  return existsSync('/etc/os-release') && /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8'));
}

function run(command: string, args: string[]): void {
  spawnSync(command, args, { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
}
