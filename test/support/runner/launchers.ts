import { availableParallelism } from 'node:os';
import { chromeLauncher, type BrowserLauncher } from '@web/test-runner';
import { chromiumOptions } from '../../../scripts/browser/chromium-options.js';
import { chosenEngines, findFirefox, findWebKit, whyMissing, type Engine } from '../../../scripts/browser/engines.js';
import { BrowserPool } from './browser-pool.js';

/** A test spends about half of its time waiting. One process serves every browser, so more than six gain nothing. */
const FILES_AT_ONCE = Number(process.env.FILES_AT_ONCE) || Math.min(6, 2 * availableParallelism());

/** Puppeteer would otherwise be told of every request, with its body. */
const UNWATCHED = { networkEnabled: false };

/** Spares what no test sees: a graphics card made in software, and the pages that draw the browser's own toolbar. */
const LIGHT_FLAGS = [
  '--disable-gpu',
  '--disable-features=InitialWebUI,PreloadTopChromeWebUI,WebUIOmniboxAimPopup,WebUIOmniboxPopup',
];

const FAKE_CAMERA = ['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'];

const LAUNCHERS: Record<Engine, () => Promise<BrowserLauncher>> = {
  async chromium() {
    const { executablePath, args } = await chromiumOptions();
    return chromeLauncher({
      launchOptions: { executablePath, args: [...args, ...LIGHT_FLAGS, ...FAKE_CAMERA], ...UNWATCHED },
    });
  },
  firefox: async () =>
    chromeLauncher({ launchOptions: { browser: 'firefox', executablePath: findFirefox(), ...UNWATCHED } }),
  // Loaded on demand because it is slow to import.
  webkit: async () => (await import('./webkit-launcher.js')).webKitLauncher(findWebKit()!),
};

async function poolOf(engine: Engine): Promise<BrowserPool> {
  const browsers: BrowserLauncher[] = [];
  while (browsers.length < FILES_AT_ONCE) browsers.push(await LAUNCHERS[engine]());
  return new BrowserPool(engine, browsers);
}

/** The engines that `BROWSERS` lists, or else Chromium. A browser starts when it is first given a file. */
export function launchers(): Promise<BrowserLauncher[]> {
  const engines = chosenEngines() ?? ['chromium'];
  const problem = engines.map(whyMissing).find(Boolean);
  if (problem) throw new Error(problem);
  return Promise.all(engines.map(poolOf));
}
