import { findExecutable } from './find-executable.js';

export const ENGINES = ['chromium', 'firefox', 'webkit'] as const;
export type Engine = (typeof ENGINES)[number];

/** The engines that `BROWSERS` lists, such as `firefox,webkit`. Without that setting there is no answer. */
export function chosenEngines(): Engine[] | undefined {
  const names = process.env.BROWSERS?.toLowerCase().match(/[^\s,]+/g);
  return names?.map((name) => {
    const engine = ENGINES.find((known) => known === name);
    if (!engine) throw new Error(`BROWSERS lists "${name}", which is none of ${ENGINES.join(', ')}.`);
    return engine;
  });
}

export function findFirefox(): string | undefined {
  const usualPlaces = [
    '/Applications/Firefox.app/Contents/MacOS/firefox',
    'C:/Program Files/Mozilla Firefox/firefox.exe',
  ];
  return findExecutable('FIREFOX_PATH', ['firefox-esr', 'firefox'], usualPlaces);
}

/** WebKitGTK has no headless mode, so it needs a display as well as its driver. */
export function findWebKit(): { driver: string; xvfb: string } | undefined {
  const driver = findExecutable('WEBKIT_DRIVER_PATH', ['WebKitWebDriver']);
  const xvfb = findExecutable('XVFB_PATH', ['Xvfb']);
  return driver && xvfb ? { driver, xvfb } : undefined;
}

/** What a person must do before tests can run in the engine, if anything. Chromium is installed when first needed. */
export function whyMissing(engine: Engine): string | undefined {
  if (engine === 'firefox' && !findFirefox()) return 'Firefox was not found. Install it, or set FIREFOX_PATH.';
  if (engine === 'webkit' && !findWebKit()) {
    return 'WebKitWebDriver or Xvfb was not found. Install webkit2gtk-driver and xvfb, or set WEBKIT_DRIVER_PATH and XVFB_PATH.';
  }
  return undefined;
}
