import puppeteer, { type ElementHandle, type LaunchOptions } from 'puppeteer-core';
import { chromiumOptions } from '../../../scripts/browser/chromium-options.js';
import { findFirefox } from '../../../scripts/browser/engines.js';
import type { Automation } from './browser.js';

const OPTIONS = {
  async chromium(downloadPath: string): Promise<LaunchOptions> {
    const { executablePath, args } = await chromiumOptions();
    const features = 'BackForwardCache,InitialWebUI,PreloadTopChromeWebUI,WebUIOmniboxAimPopup,WebUIOmniboxPopup';
    return {
      executablePath,
      args: [...args, '--disable-gpu', `--disable-features=${features}`],
      downloadBehavior: { policy: 'allow', downloadPath },
    };
  },
  firefox: async (downloadPath: string): Promise<LaunchOptions> => ({
    browser: 'firefox',
    executablePath: findFirefox(),
    extraPrefsFirefox: {
      'browser.download.dir': downloadPath,
      'browser.download.folderList': 2,
      'browser.download.alwaysOpenPanel': false,
      'browser.sessionhistory.max_total_viewers': 0,
      'devtools.jsonview.enabled': false,
      // Firefox refuses more than a few navigations a second from scripts.
      'dom.navigation.navigationRateLimit.count': 0,
    },
  }),
};

export async function startPuppeteer(engine: keyof typeof OPTIONS, downloads: string): Promise<Automation> {
  const browser = await puppeteer.launch({ ...(await OPTIONS[engine](downloads)), networkEnabled: false });
  const page = await browser.newPage();

  const dialogs: string[] = [];
  page.on('dialog', (dialog) => {
    dialogs.push(dialog.type() === 'beforeunload' ? 'beforeunload' : dialog.message());
    // It may have gone with its page.
    dialog.accept().catch(() => {});
  });

  return {
    dialogs,
    evaluate: (expression) => page.evaluate(expression),
    clickAt: (x, y) => page.mouse.click(x, y),
    async type(text, key) {
      await page.keyboard.type(text);
      await page.keyboard.press(key);
    },
    async chooseFiles(selector, paths) {
      const input = await page.evaluateHandle(`document.querySelector(${JSON.stringify(selector)})`);
      await (input as ElementHandle<HTMLInputElement>).uploadFile(...paths);
    },
    close: () => browser.close(),
  };
}
