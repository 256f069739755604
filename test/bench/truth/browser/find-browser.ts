import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { findFirefox } from '../../../../scripts/browser/engines.js';
import { ensureChromium } from '../../../../scripts/browser/ensure-chromium.js';
import { findExecutable } from '../../../../scripts/browser/find-executable.js';
import type { Browser, Engine } from './engine.js';

/** Distributions keep it off the PATH, beside WebKit's own processes. */
function miniBrowserPlaces(): string[] {
  const libraries = ['/usr/libexec', ...readdirSync('/usr/lib').map((name) => join('/usr/lib', name))];
  return libraries.map((directory) => join(directory, 'webkit2gtk-4.1/MiniBrowser'));
}

function required(path: string | undefined, advice: string): string {
  if (!path) throw new Error(advice);
  return path;
}

const FINDERS: Record<Engine, () => string | Promise<string>> = {
  chromium: ensureChromium,
  firefox: () => required(findFirefox(), 'Install Firefox (firefox-esr), or set FIREFOX_PATH.'),
  webkit() {
    required(findExecutable('XVFB_PATH', ['Xvfb']), 'WebKit needs a display. Install xvfb.');
    const advice = "Install WebKitGTK's MiniBrowser (webkit2gtk-driver), or set MINIBROWSER_PATH.";
    return required(findExecutable('MINIBROWSER_PATH', [], miniBrowserPlaces()), advice);
  },
};

/** This may download Chromium, which cannot be done from inside a namespace. */
export async function findBrowser(engine: Engine): Promise<Browser> {
  return { engine, executable: await FINDERS[engine]() };
}
