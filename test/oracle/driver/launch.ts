import { rmSync } from 'node:fs';
import { whyMissing, type Engine } from '../../../scripts/browser/engines.js';
import type { Browser } from './browser.js';
import { newDownloadFolder, takeFinished } from './downloads.js';
import { startPuppeteer } from './puppeteer.js';
import { startWebKit } from './webkit.js';

/** The back-forward cache is off, because a browser uses it or not as it sees fit, and a test must repeat. */
export async function launch(engine: Engine): Promise<Browser> {
  const problem = whyMissing(engine);
  if (problem) throw new Error(problem);
  const downloads = newDownloadFolder();
  const automation = await (engine === 'webkit' ? startWebKit(downloads) : startPuppeteer(engine, downloads));

  const evaluate: Browser['evaluate'] = async (script, ...args) => {
    const call = `(${script})(...${JSON.stringify(args)})`;
    const json = await automation.evaluate(`Promise.resolve(${call}).then((result) => JSON.stringify([result]))`);
    // WebDriver gives null for a script that a dialog has interrupted.
    return JSON.parse((json as string | null) ?? '[]')[0];
  };

  // The timers let the script answer before its document goes.
  return {
    evaluate,
    open: (url) => evaluate((url) => void setTimeout(() => location.assign(url)), url),
    back: () => evaluate(() => void setTimeout(() => history.back())),
    reload: () => evaluate(() => void setTimeout(() => location.reload())),
    click: async (selector) => automation.clickAt(...(await evaluate(middleOf, selector))),
    async type(selector, text, key) {
      await evaluate(focusEndOf, selector);
      await automation.type(text, key);
    },
    chooseFiles: automation.chooseFiles,
    takeDialogs: () => automation.dialogs.splice(0),
    takeDownloads: () => takeFinished(downloads),
    close: () => automation.close().finally(() => rmSync(downloads, { recursive: true, force: true })),
  };
}

async function middleOf(selector: string): Promise<[number, number]> {
  const element = document.querySelector(selector);
  if (!element) throw new Error(`The page has no ${selector}.`);
  element.scrollIntoView({ block: 'nearest' });
  // A page takes no click before it has painted.
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const { x, y, width, height } = element.getBoundingClientRect();
  return [Math.round(x + width / 2), Math.round(y + height / 2)];
}

async function focusEndOf(selector: string): Promise<void> {
  const field = document.querySelector<HTMLInputElement>(selector);
  if (!field) throw new Error(`The page has no ${selector}.`);
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  field.focus();
  field.setSelectionRange(field.value.length, field.value.length);
}
