import { findWebKit } from '../../../scripts/browser/engines.js';
import { startWebKitDriver } from '../../support/runner/webkit-driver.js';
import { freePort } from '../../support/server/listen.js';
import type { Automation } from './browser.js';

const KEYS = { Enter: '\uE007', Tab: '\uE004' };

const CAPABILITIES = {
  // The driver can miss the end of a navigation and then never answers.
  pageLoadStrategy: 'none',
  unhandledPromptBehavior: 'ignore',
  timeouts: { script: 10_000 },
  'webkitgtk:browserOptions': { args: ['--automation', '--enable-page-cache=false'] },
};

/** WebKitGTK's driver gives no downloads, and answers a `beforeunload` dialog by itself. */
export async function startWebKit(): Promise<Automation> {
  const port = await freePort();
  const stop = await startWebKitDriver(findWebKit()!, port);
  const dialogs: string[] = [];
  let session = `http://127.0.0.1:${port}/session`;

  async function send<Value>(path: string, body?: object, method = body ? 'POST' : 'GET'): Promise<Value> {
    const response = await fetch(session + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (response.ok) return value;
    if (value.error !== 'unexpected alert open') throw new Error(`${value.error}: ${value.message}`);
    dialogs.push(await send('/alert/text'));
    await send('/alert/accept', {});
    return send(path, body, method);
  }
  const execute = <Value>(script: string, ...args: unknown[]) => send<Value>('/execute/sync', { script, args });
  const perform = (source: object) => send<void>('/actions', { actions: [source] });

  try {
    session += `/${(await send<{ sessionId: string }>('', { capabilities: { alwaysMatch: CAPABILITIES } })).sessionId}`;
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
      await send(`/element/${Object.values(input)[0]}/value`, { text: paths.join('\n') });
    },
    close: () => send<void>('', undefined, 'DELETE').finally(stop),
  };
}
