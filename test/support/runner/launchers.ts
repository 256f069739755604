import { chromeLauncher, type BrowserLauncher } from '@web/test-runner';
import { chromiumOptions } from '../../../scripts/browser/chromium-options.js';
import { chosenEngines, findFirefox, findWebKit, whyMissing, type Engine } from '../../../scripts/browser/engines.js';

const LAUNCHERS: Record<Engine, () => BrowserLauncher | Promise<BrowserLauncher>> = {
  async chromium() {
    const launchOptions = await chromiumOptions();
    console.log(`Testing in ${launchOptions.executablePath}`);
    return chromeLauncher({ launchOptions });
  },
  firefox() {
    const executablePath = findFirefox();
    console.log(`Testing in ${executablePath}`);
    const launcher = chromeLauncher({ launchOptions: { browser: 'firefox', executablePath } });
    launcher.name = 'Firefox';
    return launcher;
  },
  async webkit() {
    const programs = findWebKit()!;
    console.log(`Testing through ${programs.driver}`);
    // Loaded last because it is slow to import.
    const { webKitLauncher } = await import('./webkit-launcher.js');
    return webKitLauncher(programs);
  },
};

/** The browsers that `BROWSERS` lists, or else Chromium. */
export function launchers(): Promise<BrowserLauncher[]> {
  const engines = chosenEngines() ?? ['chromium'];
  const problem = engines.map(whyMissing).find(Boolean);
  if (problem) throw new Error(problem);
  return Promise.all(engines.map(async (engine) => LAUNCHERS[engine]()));
}
