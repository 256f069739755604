import { RIVALS } from './bundles.js';
import type { Sample } from './measure.js';
import { WORKS, type Work } from './works.js';

export const RIVAL_CUT_OFF_MS = 30_000;
// Ours and the baseline must finish to give a ratio. This only ends a hang.
const OWN_CUT_OFF_MS = 120_000;
// Within a budget, the time of a slower rival is better spent on the ratios that have targets.
const REPEATABLE_RIVAL_MS = 8000;

/** One client at one work. */
export interface Series {
  work: Work;
  client: string;
  samples: Sample[];
  /** How long its last run took, with preparation. */
  costMs: number;
}

export const cutOffFor = (client: string) => (RIVALS.includes(client) ? RIVAL_CUT_OFF_MS : OWN_CUT_OFF_MS);

const wasCutOff = ({ samples }: Series) => samples.some(({ cutOff }) => cutOff);

/** Runs every series once, and then in further rounds for as long as `deadlineMs` allows. */
export async function runRounds(
  all: Series[],
  repeats: number,
  deadlineMs: number,
  run: (series: Series) => Promise<Sample>,
) {
  // Ours and the baseline go together, so that both medians come from the same minutes.
  const groups = [...new Set(all.map(({ work }) => work))].flatMap((work) => {
    const series = all.filter((each) => each.work === work);
    const rivals = series.filter(({ client }) => RIVALS.includes(client));
    return [series.filter((each) => !rivals.includes(each)), ...rivals.map((rival) => [rival])];
  });

  const isRival = (group: Series[]) => group.some(({ client }) => RIVALS.includes(client));
  // These are likely to be cut off, so they go last, and are the first to be left out when time is short.
  const isLongShot = (group: Series[]) => isRival(group) && group[0].work === WORKS.tenThousand;
  groups.sort((a, b) => Number(isLongShot(a)) - Number(isLongShot(b)));

  function affordable(group: Series[], round: number): boolean {
    if (round === 0) return !isLongShot(group) || performance.now() + RIVAL_CUT_OFF_MS < deadlineMs;
    const costMs = group.reduce((sum, series) => sum + series.costMs, 0);
    const slowRival = isRival(group) && costMs > REPEATABLE_RIVAL_MS;
    return deadlineMs === Infinity || (!slowRival && performance.now() + costMs < deadlineMs);
  }

  for (let round = 0; round < repeats; round++) {
    for (const group of groups) {
      if (group.some(wasCutOff) || !affordable(group, round)) continue;
      for (const series of round % 2 ? group.toReversed() : group) {
        const startMs = performance.now();
        series.samples.push(await run(series));
        series.costMs = performance.now() - startMs;
        console.error(
          `Round ${round + 1}, ${series.work.option}, ${series.client}: ${(series.costMs / 1000).toFixed(1)} s`,
        );
      }
    }
  }
}
