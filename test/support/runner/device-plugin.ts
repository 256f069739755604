import type { ChromeLauncher, TestRunnerPlugin } from '@web/test-runner';

export interface Device {
  touch?: boolean;
  /** Media features by name, such as `forced-colors`. */
  media?: Record<string, string>;
}

type Page = ReturnType<ChromeLauncher['getPage']>;

/** Makes the page believe in a touch screen or a person's settings, or drags a finger. Answers `false` in a browser that cannot. */
export function devicePlugin(): TestRunnerPlugin<Device> {
  // An emulation lasts as long as the session that asked for it.
  const sessions = new WeakMap<Page, ReturnType<Page['createCDPSession']>>();

  return {
    name: 'device',
    async executeCommand({ command, payload, session }) {
      if (command !== 'emulate-device' && command !== 'touch-drag') return undefined;
      if (session.browser.name !== 'chromium') return false;
      const page = (session.browser as ChromeLauncher).getPage(session.id);

      if (!sessions.has(page)) sessions.set(page, page.createCDPSession());
      const devtools = await sessions.get(page)!;
      if (command === 'touch-drag') {
        for (const [index, point] of payload.entries()) {
          await devtools.send('Input.dispatchTouchEvent', {
            type: index ? 'touchMove' : 'touchStart',
            touchPoints: [point],
          });
        }
        await devtools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
        return true;
      }
      const features = Object.entries(payload?.media ?? {}).map(([name, value]) => ({ name, value }));
      await devtools.send('Emulation.setEmulatedMedia', { features });
      await devtools.send('Emulation.setTouchEmulationEnabled', { enabled: Boolean(payload?.touch) });
      return true;
    },
  };
}
