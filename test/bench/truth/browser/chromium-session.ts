import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../../harness/launch.js';
import type { Session } from './engine.js';
import { serveSite } from './serve-site.js';

export function chromiumSession(): Session {
  let browser: Promise<Browser> | undefined;
  let page: Page;

  return {
    async open({ site, siteOrigin, paths, settings }) {
      browser = launchChromium();
      page = await (await browser).newPage({ ignoreHTTPSErrors: true });
      page.on('pageerror', (error) => console.error(error));
      await page.goto(siteOrigin ? `${siteOrigin}/index.html` : await serveSite(site));
      await page.setInputFiles('#files', paths);
      await page.evaluate((given) => window.truth.prepare(given), settings);
      return (await browser).version();
    },
    measure: (startAt) => page.evaluate((given) => window.truth.measure(given), startAt),
    close: async () => (await browser)?.close(),
  };
}
