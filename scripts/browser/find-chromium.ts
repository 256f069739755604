import { join } from 'node:path';
import { findExecutable, isExecutable } from './find-executable.js';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'microsoft-edge'];

/** The path of an installed browser of the Chromium family: from `CHROME_PATH`, `PATH`, or a usual place. */
export async function findChromium(): Promise<string | undefined> {
  const installed = findExecutable('CHROME_PATH', COMMANDS, usualPlaces());
  if (installed) return installed;

  // Loaded last because it is slow to import.
  const { chromium } = await import('playwright-core');
  return [chromium.executablePath()].find(isExecutable);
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
