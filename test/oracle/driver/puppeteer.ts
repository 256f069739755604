import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import puppeteer, { type ElementHandle, type LaunchOptions } from 'puppeteer-core';
import { chromiumOptions } from '../../../scripts/browser/chromium-options.js';
import { findFirefox } from '../../../scripts/browser/engines.js';
import type { Automation, Download } from './browser.js';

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

export async function startPuppeteer(engine: keyof typeof OPTIONS): Promise<Automation> {
  const downloads = mkdtempSync(join(tmpdir(), 'upload-progress-downloads-'));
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
    takeDownloads: () => takeFinished(downloads),
    async close() {
      await browser.close();
      rmSync(downloads, { recursive: true, force: true });
    },
  };
}

/** A download under way has a temporary name, and in Firefox an empty file holds its final one. */
function takeFinished(folder: string): Download[] {
  const names = readdirSync(folder);
  const isUnfinished = (name: string) =>
    /^\.|\.(crdownload|part)$/.test(name) || !statSync(join(folder, name), { throwIfNoEntry: false })?.size;
  if (names.some(isUnfinished)) return [];
  return names.map((name) => {
    const bytes = readFileSync(join(folder, name));
    rmSync(join(folder, name));
    return { name, bytes };
  });
}
