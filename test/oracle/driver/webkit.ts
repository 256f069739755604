import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findWebKit } from '../../../scripts/browser/engines.js';
import { startWebKitDriver } from '../../support/runner/webkit-driver.js';
import { freePort } from '../../support/server/listen.js';
import type { Automation } from './browser.js';

const PATIENCE_MS = 60_000;
const KEYS = { Enter: '\uE007', Tab: '\uE004' };

const CAPABILITIES = {
  // The driver can miss the end of a navigation and then never answers.
  pageLoadStrategy: 'none',
  unhandledPromptBehavior: 'ignore',
  timeouts: { script: 10_000 },
  'webkitgtk:browserOptions': { args: ['--automation', '--enable-page-cache=false'] },
};

/** WebKitGTK's driver answers a `beforeunload` dialog by itself, so a test does not see one. */
export async function startWebKit(downloads: string): Promise<Automation> {
  const port = await freePort();
  const stop = await startDriver(port, downloads);
  const dialogs: string[] = [];
  let session = `http://127.0.0.1:${port}/session`;

  async function send<Value>(path: string, body?: object, method = body ? 'POST' : 'GET'): Promise<Value> {
    const response = await fetch(session + path, {
      method,
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    const { value } = await response.json();
    if (response.ok) return value;
    if (value.error !== 'unexpected alert open') throw new Error(`${value.error}: ${value.message}`);
    await acceptDialog();
    return send(path, body, method);
  }
  async function acceptDialog() {
    dialogs.push(await send('/alert/text'));
    await send('/alert/accept', {});
  }
  /** A command that gives input may not answer while a dialog that it caused is open. */
  async function sendInput(path: string, body: object) {
    const done = send(path, body).then(() => true);
    while (!(await Promise.race([done, sleep(100)]))) await acceptDialog().catch(() => {});
  }
  const execute = <Value>(script: string, ...args: unknown[]) => send<Value>('/execute/sync', { script, args });
  const perform = (source: object) => sendInput('/actions', { actions: [source] });

  try {
    session += `/${(await send<{ sessionId: string }>('', { capabilities: { alwaysMatch: CAPABILITIES } })).sessionId}`;
    // Each download adds a bar to the window, which takes room from the page.
    await send('/window/rect', { x: 0, y: 0, width: 800, height: 1000 });
  } catch (error) {
    stop();
    throw error;
  }

  return {
    dialogs,
    evaluate: (expression) => execute(`return ${expression}`),
    clickAt: (x, y) =>
      perform({
        type: 'pointer',
        id: 'mouse',
        actions: [
          { type: 'pointerMove', x, y, duration: 0 },
          { type: 'pointerDown', button: 0 },
          { type: 'pointerUp', button: 0 },
        ],
      }),
    type: (text, key) =>
      perform({
        type: 'key',
        id: 'keyboard',
        actions: [...text, KEYS[key]].flatMap((value) => ['keyDown', 'keyUp'].map((type) => ({ type, value }))),
      }),
    async chooseFiles(selector, paths) {
      // WebDriver adds to the files of a `multiple` input. The prototype's setter empties it unseen by the page.
      const input = await execute<Record<string, string>>(
        `const input = document.querySelector(arguments[0]);
        if (input.multiple) Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(input, '');
        return input;`,
        selector,
      );
      await sendInput(`/element/${Object.values(input)[0]}/value`, { text: paths.join('\n') });
    },
    close: () => send<void>('', undefined, 'DELETE').finally(stop),
  };
}

/** The browser saves downloads in the desktop's folder for them, which only a file of settings can name. */
async function startDriver(port: number, downloads: string): Promise<() => void> {
  const settings = mkdtempSync(join(tmpdir(), 'upload-progress-desktop-'));
  writeFileSync(join(settings, 'user-dirs.dirs'), `XDG_DOWNLOAD_DIR="${downloads}"\n`);
  const { env } = process;
  process.env = { ...env, XDG_CONFIG_HOME: settings };
  const stop = await startWebKitDriver(findWebKit()!, port).finally(() => (process.env = env));
  return () => {
    stop();
    rmSync(settings, { recursive: true, force: true });
  };
}
