import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ensureChromium } from '../../../../scripts/browser/ensure-chromium.js';
import type { Browser, Engine } from './engine.js';

const onPath = (command: string) =>
  (process.env.PATH ?? '').split(delimiter).flatMap((directory) => (directory ? join(directory, command) : []));

/** Distributions keep it off the PATH, beside WebKit's own processes. */
function miniBrowserPlaces(): string[] {
  const libraries = ['/usr/libexec', ...readdirSync('/usr/lib').map((name) => join('/usr/lib', name))];
  return libraries.map((directory) => join(directory, 'webkit2gtk-4.1/MiniBrowser'));
}

function find(variable: string, places: string[], advice: string): string {
  const chosen = process.env[variable];
  if (chosen && !existsSync(chosen)) throw new Error(`${variable} is "${chosen}", which does not exist.`);
  const path = chosen || places.find((place) => existsSync(place));
  if (!path) throw new Error(`${advice}, or set ${variable}.`);
  return path;
}

const FINDERS: Record<Engine, () => string | Promise<string>> = {
  chromium: ensureChromium,
  firefox: () => find('FIREFOX_PATH', ['firefox', 'firefox-esr'].flatMap(onPath), 'Install Firefox (firefox-esr)'),
  webkit() {
    if (!onPath('Xvfb').some((place) => existsSync(place))) throw new Error('WebKit needs a display. Install xvfb.');
    return find('MINIBROWSER_PATH', miniBrowserPlaces(), "Install WebKitGTK's MiniBrowser (webkit2gtk-driver)");
  },
};

/** This may download Chromium, which cannot be done from inside a namespace. */
export async function findBrowser(engine: Engine): Promise<Browser> {
  return { engine, executable: await FINDERS[engine]() };
}
