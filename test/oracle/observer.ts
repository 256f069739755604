import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser } from './driver/browser.js';
import { readPage } from './probe.js';
import { printable, type Received } from './received.js';
import type { RunningSite } from './site.js';

/** What is compared. `shown` is the page now, and the rest is what has happened during the step. */
export interface Outcome {
  received: Received[];
  shown: ReturnType<typeof readPage>['shown'];
  /** How often each of the page's listeners and scripts ran, and each uncaught error. */
  counts: Record<string, number>;
  dialogs: string[];
  downloads: string[];
}

export interface Observation extends Outcome, Omit<ReturnType<typeof readPage>, 'log'> {
  showedProgress: boolean;
}

const POLL_MS = 10;
/** Rest is counted in polls as well as in time, so that it lasts longer when the browser is short of time. */
const SHORT_REST = { ms: 40, polls: 3 };
const LONG_REST = { ms: 4000, polls: 100 };
const DEADLINE_MS = 30_000;

export const outcomeOf = ({ received, shown, counts, dialogs, downloads }: Outcome): Outcome =>
  structuredClone({ received, shown, counts, dialogs, downloads });

/** Watches one run, a step at a time. */
export function observe(browser: Browser, site: RunningSite) {
  const dialogs: string[] = [];
  const downloads: string[] = [];
  let logged = 0;
  let loggedBefore = 0;

  async function look(): Promise<Observation> {
    const { log, ...page } = await browser.evaluate(readPage);
    logged = log?.length ?? logged;
    const all: Outcome['counts'] = {};
    for (const entry of log?.slice(loggedBefore) ?? []) all[entry] = (all[entry] ?? 0) + 1;
    const { 'upload-start': starts, ...counts } = all;
    dialogs.push(...browser.takeDialogs());
    downloads.push(...browser.takeDownloads().map(({ name, bytes }) => `${name}: ${printable(bytes)}`));
    return {
      ...page,
      counts,
      showedProgress: !!starts,
      received: [...site.received],
      dialogs: [...dialogs],
      downloads: [...downloads],
    };
  }

  return {
    nextStep() {
      loggedBefore = logged;
      site.received.length = dialogs.length = downloads.length = 0;
    },

    /** Waits until the condition holds and all is at rest. After a long rest without it, gives what there is. */
    async until(condition: (now: Observation) => boolean): Promise<Observation> {
      const deadline = Date.now() + DEADLINE_MS;
      let rest = { state: '', since: 0, polls: 0 };
      for (; ; await sleep(POLL_MS)) {
        // A page cannot be read while its document is being replaced.
        const now = await look().catch((error: Error) => error);
        const activity = site.activity();
        const state = JSON.stringify([now, activity]);
        rest = state === rest.state ? { ...rest, polls: rest.polls + 1 } : { state, since: Date.now(), polls: 1 };
        const rested = ({ ms, polls }: typeof SHORT_REST) => rest.polls >= polls && Date.now() - rest.since >= ms;
        const isOver = rested(LONG_REST) || Date.now() > deadline;

        if (now instanceof Error) {
          if (isOver) throw now;
        } else if (isOver || (rested(SHORT_REST) && now.ready && !activity.openRequests && condition(now))) return now;
      }
    },
  };
}
