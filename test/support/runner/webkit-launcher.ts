import { WebdriverLauncher } from '@web/test-runner-webdriver';
import { freePort } from '../server/listen.js';
import { startWebKitDriver } from './webkit-driver.js';

/** Runs tests in WebKitGTK, which stands in for Safari. */
export function webKitLauncher(programs: { driver: string; xvfb: string }): WebdriverLauncher {
  let stopDriver: (() => void) | undefined;
  const options = {
    hostname: '127.0.0.1',
    port: 0,
    capabilities: {
      browserName: 'MiniBrowser',
      // The driver can miss the end of a navigation and then never answers. The test page reports by itself.
      pageLoadStrategy: 'none' as const,
      'wdio:enforceWebDriverClassic': true,
    },
  };

  class WebKitLauncher extends WebdriverLauncher {
    override async startSession(sessionId: string, url: string) {
      options.port ||= await freePort();
      stopDriver ??= await startWebKitDriver(programs, options.port);
      return super.startSession(sessionId, url);
    }

    override async stop() {
      await super.stop();
      stopDriver?.();
    }
  }

  return new WebKitLauncher(options);
}
