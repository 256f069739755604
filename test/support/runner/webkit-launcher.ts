import { WebdriverLauncher } from '@web/test-runner-webdriver';
import { listen } from '../server/listen.js';
import { startWebKitDriver } from './webkit-driver.js';

/** Runs tests in WebKitGTK, which stands in for Safari. */
export async function webKitLauncher(programs: { driver: string; xvfb: string }): Promise<WebdriverLauncher> {
  const port = await freePort();
  let stopDriver: (() => void) | undefined;

  class WebKitLauncher extends WebdriverLauncher {
    override async initialize(config: Parameters<WebdriverLauncher['initialize']>[0]) {
      await super.initialize(config);
      this.name = 'WebKit';
      stopDriver = await startWebKitDriver(programs, port);
    }

    override async stop() {
      await super.stop();
      stopDriver?.();
    }
  }

  return new WebKitLauncher({
    hostname: '127.0.0.1',
    port,
    capabilities: {
      browserName: 'MiniBrowser',
      // The driver can miss the end of a navigation and then never answers. The test page reports by itself.
      pageLoadStrategy: 'none',
      'wdio:enforceWebDriverClassic': true,
    },
  });
}

async function freePort(): Promise<number> {
  const server = await listen(() => {});
  await server.close();
  return Number(new URL(server.origin).port);
}
