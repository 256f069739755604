import { chromium, type Browser } from 'playwright-core';
import { chromiumOptions } from '../../../scripts/browser/chromium-options.js';

/** Leaves Ctrl-C to the caller: Playwright's own handler exits before a benchmark can delete its files. */
export async function launchChromium(): Promise<Browser> {
  return chromium.launch({ ...(await chromiumOptions()), handleSIGINT: false });
}
