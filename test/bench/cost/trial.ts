import type { Browser } from 'playwright-core';
import type { Bundle } from '../../../scripts/size/first-load.js';
import { serveBundles } from './server.js';

export type Trial = Awaited<ReturnType<typeof openTrial>>;

/** A fresh page and server, so that no run inherits another's heap or connections. */
export async function openTrial(browser: Browser, bundles: Bundle[]) {
  const server = await serveBundles(bundles);
  const page = await browser.newPage();
  await page.goto(server.origin);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable');

  return {
    page,
    devtools,
    received: server.received,
    async busyMs(): Promise<number> {
      const { metrics } = await devtools.send('Performance.getMetrics');
      return 1000 * metrics.find(({ name }) => name === 'TaskDuration')!.value;
    },
    async heapBytes(): Promise<number> {
      await devtools.send('HeapProfiler.collectGarbage');
      return (await devtools.send('Runtime.getHeapUsage')).usedSize;
    },
    async close(): Promise<void> {
      await page.close();
      await server.close();
    },
  };
}
