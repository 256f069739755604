import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import type { Browser } from './driver/browser.js';
import { INTENDED_DIFFERENCES, type Difference, type Moment } from './intended-differences.js';
import { observe, outcomeOf, type Observation } from './observer.js';
import type { Page } from './parts/part.js';
import { hasFile } from './received.js';
import { serveSite } from './site.js';
import { stepsFor, type Run } from './steps.js';

export interface Recorded extends Moment {
  differences: Difference[];
  bare: Observation;
}

type Observer = ReturnType<typeof observe>;

/** Takes the steps with a bare input, and notes what each came to. */
export function recordBare(browser: Browser, page: Page): Promise<Recorded[]> {
  return withSite(browser, page, undefined, async (run, observer, before) => {
    const record: Recorded[] = [];
    const steps = stepsFor(page);
    for (let next = steps.next(); !next.done; next = steps.next(before)) {
      const step = next.value;
      const moment = { page, step, before, earlier: record.map((earlier) => earlier.step) };
      const differences = INTENDED_DIFFERENCES.filter((difference) => difference.applies(moment));
      const instead = differences.find((difference) => difference.instead?.bare)?.instead?.bare;
      const arrived = (now: Observation) => !!instead || step.arrived(now, moment.before);

      observer.nextStep();
      await (instead ? instead(browser) : step.act(run));
      let bare = await observer.until(arrived);
      if (!arrived(bare)) expect.fail(`The bare run stuck at "${step.name}": ${JSON.stringify(bare, null, 2)}`);
      for (const { thenBare } of differences) {
        if (!thenBare || !bare.shown.files.length) continue;
        await thenBare(browser);
        bare = await observer.until(() => true);
      }

      record.push({ ...moment, differences, bare });
      before = bare;
      if (differences.some(({ ends }) => ends)) break;
    }

    const files = record.flatMap(({ bare }) => bare.received).filter(hasFile);
    expect(files, 'Requests with a file in the bare run').not.toEqual([]);
    const errors = record.flatMap(({ bare }) => Object.keys(bare.counts)).filter((name) => name.startsWith('uncaught'));
    expect(errors, 'Errors in the bare run').toEqual([]);
    return record;
  });
}

/** Takes the same steps with the input wrapped, and fails at the first that comes to something else. */
export function compareWrapped(browser: Browser, page: Page, record: Recorded[], build: string): Promise<void> {
  return withSite(browser, page, build, async (run, observer, seen) => {
    for (const recorded of record) {
      const { step, differences, bare } = recorded;
      const instead = differences.find((difference) => difference.instead?.wrapped)?.instead?.wrapped;
      const oldDocument = step.kind === 'reload' ? seen.documentId : undefined;

      const expectedFor = (now: Observation) => {
        const expected = outcomeOf(bare);
        for (const { allow } of differences) allow?.(expected, outcomeOf(now), recorded);
        return expected;
      };
      const lacksProgress = (now: Observation) =>
        !page.sender.unseen && expectedFor(now).received.some(hasFile) && !now.showedProgress;

      observer.nextStep();
      await (instead ? instead(browser) : step.act(run));
      seen = await observer.until(
        (now) =>
          isDeepStrictEqual(outcomeOf(now), expectedFor(now)) && !lacksProgress(now) && now.documentId !== oldDocument,
      );

      const path = [...recorded.earlier, step].map(({ name }) => name).join(' > ');
      expect(outcomeOf(seen), `Bare (-) and wrapped (+) differ after: ${path}\n`).toEqual(expectedFor(seen));
      if (lacksProgress(seen)) expect.fail(`No upload-start after: ${path}`);
      if (!seen.ready) expect.fail(`The page is still busy after: ${path}`);
    }
  });
}

/** Each run starts on a page of its own, so that Back has somewhere to go when the form's page has stayed. */
async function withSite<Result>(
  browser: Browser,
  page: Page,
  build: string | undefined,
  use: (run: Run, observer: Observer, start: Observation) => Promise<Result>,
): Promise<Result> {
  const site = await serveSite(page, build);
  try {
    const observer = observe(browser, site);
    await browser.open(`${site.origin}/start`);
    const start = await observer.until(({ origin }) => origin === site.origin);
    return await use({ browser, origin: site.origin, wrapped: build !== undefined }, observer, start);
  } finally {
    await site.close();
  }
}
