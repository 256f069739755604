import { setTimeout as sleep } from 'node:timers/promises';
import { DESTINATIONS, type Arrival, type Stage } from './stage.js';

const RUNS = [
  { limit: 500e3, seconds: 6 },
  { limit: 5e6, seconds: 6 },
  { before: 5e6, limit: 500e3, seconds: 10 },
];
const BEFORE_CHANGE_MS = 2100;

function worstSecond(arrivals: Arrival[]): number {
  const within = (fromMs: number) => arrivals.filter(({ timeMs }) => timeMs >= fromMs && timeMs < fromMs + 1000);
  return Math.max(...arrivals.map(({ timeMs }) => total(within(timeMs))));
}

function total(arrivals: Arrival[]): number {
  return arrivals.reduce((sum, { bytes }) => sum + bytes, 0);
}

/** What the server receives under `max-speed`, framing included, as a multiple of the limit. */
export async function* measureSpeedLimit(stage: Stage, path: string) {
  for (const protocol of ['chunked', 'tus'] as const) {
    for (const { before, limit, seconds } of RUNS) {
      await stage.reset({ ...DESTINATIONS[protocol], maxSpeed: before ?? limit });
      await stage.pick(path);
      if (before) {
        await sleep(BEFORE_CHANGE_MS);
        await stage.configure({ maxSpeed: limit });
      }
      const startMs = performance.now();
      await sleep(seconds * 1000);
      // A request that began before a change is not under the new limit.
      const arrivals = stage.arrivals.filter(({ requestMs }) => requestMs >= startMs);
      const mean = (1000 * total(arrivals)) / (arrivals.at(-1)!.timeMs - startMs) / limit;
      const worst = worstSecond(arrivals) / limit;
      const limits = [before, limit].flatMap((speed) => (speed ? `${speed / 1e6} MB/s` : []));
      yield {
        cells: [protocol, limits.join(', then '), `${mean.toFixed(3)}×`, `${worst.toFixed(2)}×`],
        met: Math.abs(mean - 1) <= 0.05 && worst <= 1.5,
      };
    }
  }
}
