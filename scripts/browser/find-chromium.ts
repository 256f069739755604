import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'microsoft-edge'];

/** The path of an installed browser of the Chromium family: from `CHROME_PATH`, `PATH`, or a usual place. */
export async function findChromium(): Promise<string | undefined> {
  const chosen = process.env.CHROME_PATH;
  if (chosen) {
    // Falling back would quietly test another browser than the one that was asked for.
    if (!isExecutable(chosen)) throw new Error(`CHROME_PATH is "${chosen}", which is not an executable file.`);
    return chosen;
  }

  const installed = [...placesOnPath(), ...usualPlaces()].find(isExecutable);
  if (installed) return installed;

  // Loaded last because it is slow to import.
  const { chromium } = await import('playwright-core');
  return [chromium.executablePath()].find(isExecutable);
}

function placesOnPath(): string[] {
  const directories = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const ending = process.platform === 'win32' ? '.exe' : '';
  return COMMANDS.flatMap((command) => directories.map((directory) => join(directory, command + ending)));
}

function usualPlaces(): string[] {
  switch (process.platform) {
    case 'darwin':
      return ['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
        (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
      );
    case 'win32':
      return [process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)'], process.env.LOCALAPPDATA]
        .filter((directory) => directory !== undefined)
        .flatMap((directory) => [
          join(directory, 'Google/Chrome/Application/chrome.exe'),
          join(directory, 'Microsoft/Edge/Application/msedge.exe'),
        ]);
    default:
      return ['/usr/bin/chromium', '/opt/google/chrome/chrome', '/snap/bin/chromium'];
  }
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
