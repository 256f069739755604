import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { chosenEngines } from '../../scripts/browser/engines.js';
import type { Browser } from './driver/browser.js';
import { launch } from './driver/launch.js';
import { removeFiles } from './files.js';
import { outcomeOf } from './observer.js';
import { ALL_PARTS, generatePages, nameOf, partsOf } from './pages.js';
import { compareWrapped, recordBare, type Recorded } from './runs.js';

const ALL_PAGES = 80;
const build = process.env.ORACLE_BUILD || 'dist/cdn';
const count = Number(process.env.ORACLE_PAGES) || ALL_PAGES;
const pages = generatePages(Math.max(count, ALL_PAGES), Number(process.env.ORACLE_SEED) || 1);

if (build !== 'none' && !existsSync(join(build, 'upload-progress.js'))) {
  throw new Error(`There is no upload-progress.js in ${build}. Run "npm run build", or set ORACLE_BUILD.`);
}

afterAll(removeFiles);

test('every part is in some page', () => {
  const used = new Set(pages.flatMap(partsOf));
  expect(ALL_PARTS.filter((part) => !used.has(part))).toEqual([]);
});

const outcomesOf = (record: Recorded[]) => record.map(({ step, bare }) => ({ step: step.name, ...outcomeOf(bare) }));

describe.each(chosenEngines() ?? (['chromium'] as const))(
  'a wrapped input does what a bare one does in %s',
  (engine) => {
    let browser: Browser | undefined;
    beforeEach(async () => void (browser ??= await launch(engine)));
    afterAll(closeBrowser);

    async function closeBrowser() {
      const used = browser;
      browser = undefined;
      await used?.close();
    }

    for (const [index, page] of pages.slice(0, count).entries()) {
      test(`page ${index + 1}: ${nameOf(page)}`, async ({ onTestFailed, onTestFinished }) => {
        // A failure can leave a dialog or a download behind, and WebKit's window fills up with its downloads.
        onTestFailed(closeBrowser);
        if (page.answer.gives === 'download') onTestFinished(closeBrowser);

        const record = await recordBare(browser!, page);
        if (build === 'none') expect(outcomesOf(await recordBare(browser!, page))).toEqual(outcomesOf(record));
        else await compareWrapped(browser!, page, record, build);
      });
    }
  },
);
