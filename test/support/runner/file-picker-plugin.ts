import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ChromeLauncher, TestRunnerPlugin } from '@web/test-runner';
import type { WebdriverLauncher } from '@web/test-runner-webdriver';
import { browserOf } from './browser-pool.js';

type Page = ReturnType<ChromeLauncher['getPage']>;

export interface PickRequest {
  /** The point in the viewport to click. */
  x: number;
  y: number;
  /** The contents of the files to choose, by name. */
  files: Record<string, string>;
}

/** Clicks as a person does and answers the browser's file dialog, neither of which a page's script can do. */
export function filePickerPlugin(): TestRunnerPlugin<PickRequest> {
  let directory: string;

  return {
    name: 'file-picker',
    async serverStart() {
      directory = await mkdtemp(join(tmpdir(), 'upload-progress-picked-'));
    },
    serverStop: () => rm(directory, { recursive: true, force: true }),
    async executeCommand({ command, payload, session }) {
      const folder = join(directory, session.id);
      if (command === 'delete-picked-file') return rm(join(folder, payload as unknown as string)).then(() => true);
      if (command !== 'pick-files' || !payload) return undefined;

      await mkdir(folder, { recursive: true });
      const files = Object.entries(payload.files).map(([name, text]) => ({ path: join(folder, name), text }));
      await Promise.all(files.map(({ path, text }) => writeFile(path, text)));

      const paths = files.map(({ path }) => path);
      if (session.browser.type === 'webdriver')
        await pickByWebDriver(browserOf<WebdriverLauncher>(session)['driver'], payload, paths);
      else await pickByPuppeteer((session.browser as ChromeLauncher).getPage(session.id), payload, paths);
      return true;
    },
  };
}

async function pickByPuppeteer(page: Page, { x, y }: PickRequest, paths: string[]): Promise<void> {
  const [dialog] = await Promise.all([
    page.waitForFileChooser({ timeout: 10_000 }),
    // A click can overtake the request to intercept the dialog, and a page takes none before it has painted.
    page.evaluate(afterNextPaint).then(() => page.mouse.click(x, y)),
  ]);
  await dialog.accept(paths);
}

/** WebDriver cannot answer a dialog. It gives the files to the input that the click reached. */
async function pickByWebDriver(driver: WebdriverIO.Browser, { x, y }: PickRequest, paths: string[]): Promise<void> {
  await driver.executeScript(
    `window.clickedInput = new Promise((resolve) => addEventListener('click', (event) => {
      const [target] = event.composedPath();
      if (target.type === 'file') resolve(target);
    }, { capture: true }))`,
    [],
  );
  await driver
    .action('pointer')
    .move({ x: Math.round(x), y: Math.round(y), duration: 0 })
    .down()
    .up()
    .perform();
  const input = (await driver.executeAsyncScript('clickedInput.then(arguments[0])', [])) as Record<string, string>;
  await driver.elementSendKeys(Object.values(input)[0]!, paths.join('\n'));
}

function afterNextPaint(): Promise<number> {
  return new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
}
