import { extname } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { listen } from '../../../support/server/listen.js';
import { launchChromium } from '../../harness/launch.js';
import { answerCalls } from '../link/answer-calls.js';
import type { Settings } from '../page/client.js';
import type { Site } from './site.js';

const TYPES: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

let browser: Promise<Browser> | undefined;
let page: Page;

answerCalls(
  {
    async open({ site, paths, settings }: { site: Site; paths: string[]; settings: Settings }) {
      // The page comes from this namespace's loopback, so that only uploads cross the link.
      const { origin } = await listen(({ url = '' }, response) => {
        if (url in site) response.writeHead(200, { 'content-type': TYPES[extname(url)] }).end(site[url]);
        else response.writeHead(404).end();
      });
      browser = launchChromium();
      page = await (await browser).newPage();
      page.on('pageerror', (error) => console.error(error));
      await page.goto(`${origin}/index.html`);
      await page.setInputFiles('#files', paths);
      await page.evaluate((given) => window.truth.prepare(given), settings);
      return (await browser).version();
    },
    measure: (startAt: number) => page.evaluate((given) => window.truth.measure(given), startAt),
  },
  async () => (await browser)?.close(),
);
