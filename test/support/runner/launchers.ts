import { chromeLauncher } from '@web/test-runner';
import { chromiumOptions } from '../../../scripts/browser/chromium-options.js';

/** The browsers that the suite runs in. */
export async function launchers() {
  const launchOptions = await chromiumOptions();
  console.log(`Testing in ${launchOptions.executablePath}`);
  return [chromeLauncher({ launchOptions })];
}
