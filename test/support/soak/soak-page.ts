import { readFileSync } from 'node:fs';
import { launchChromium } from '../../bench/harness/launch.js';
import { servePage } from '../../bench/harness/serve.js';

export const ROUNDS = 500;
export const WARM_UP_ROUNDS = 20;

/** A page of Chromium that plays the rounds of `rounds.js`, and counts what they leave behind. */
export async function openSoakPage() {
  const script = readFileSync(new URL('rounds.js', import.meta.url));
  const site = await servePage('<body>', (request, response) => {
    if (request.url === '/rounds.js') response.writeHead(200, { 'content-type': 'text/javascript' }).end(script);
    else if (request.url!.includes('unanswered')) request.resume();
    else request.resume().on('end', () => response.writeHead(201).end('stored'));
  });
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.goto(site.origin);
  const session = await page.context().newCDPSession(page);
  const call = <Result>(expression: string) =>
    page.evaluate<Result>(`import('/rounds.js').then((rounds) => rounds.${expression})`);

  return {
    page,
    play: (rounds: number) => call<void>(`play(${rounds})`),
    async measure() {
      await session.send('HeapProfiler.collectGarbage');
      const survivors = await call<number>('survivors()');
      await session.send('HeapProfiler.collectGarbage');
      const { nodes, jsEventListeners: listeners } = await session.send('Memory.getDOMCounters');
      const { usedSize: heapBytes } = await session.send('Runtime.getHeapUsage');
      return { counts: { nodes, listeners, survivors }, heapBytes };
    },
    async close() {
      await browser.close();
      await site.close();
    },
  };
}
