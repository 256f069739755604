import { score } from '../../../support/meter/score.js';
import type { Reading, Run, Trace } from '../run.js';
import { bytesPerSecond, lastByteMs } from './arrivals.js';

export type Figures = Record<string, number | null>;

const SETTLE_MS = 4000;
const WINDOW_MS = 3000;
const SHORTEST_WINDOW_MS = 1000;
/** After an outage, how long the browser may take to tell that bytes move again. */
const RECOVERY_MS = 1500;

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const rounded = (value: number) => (Number.isFinite(value) ? Number(value.toFixed(1)) : null);

/** Weighted by the truth, so that a moment when it is near zero does not swamp the rest. */
function errorPct(pairs: [shown: number, truth: number][]): number | null {
  const error = sum(pairs.map(([shown, truth]) => Math.abs(shown - truth)));
  return rounded((100 * error) / sum(pairs.map(([, truth]) => truth)));
}

function fileSumGapPct({ trace, shown }: Run): number | null {
  const flowing = shown.filter(({ t, files }) => files && t >= SETTLE_MS && t < lastByteMs(trace.received));
  return errorPct(flowing.map(({ speed, files }) => [sum(files!.map((file) => file.speed ?? 0)), speed ?? 0]));
}

/** Against the file's last three seconds at the server, once it has flowed for one. No speed counts as zero. */
function fileSpeedErrorPct({ trace, shown }: Run): number | null {
  return errorPct(
    shown.flatMap(({ t, files = [] }) =>
      files.flatMap(({ request, speed }): [number, number][] => {
        const arrivals = trace.receivedByRequest[request] ?? [];
        const fromMs = Math.max(arrivals[0]?.[0] ?? t, t - WINDOW_MS);
        if (t < SETTLE_MS || t - fromMs < SHORTEST_WINDOW_MS || t >= lastByteMs(arrivals)) return [];
        return [[speed ?? 0, bytesPerSecond(arrivals, fromMs, t)]];
      }),
    ),
  );
}

/** An outage lasts until bytes arrive again, since TCP takes its time to notice that the link is back. */
function outagesOf({ link, received, endMs }: Trace) {
  return link.flatMap(([second, mbit], index) => {
    const restoredMs = (link[index + 1]?.[0] ?? Infinity) * 1000;
    return mbit ? [] : [{ fromMs: second * 1000, toMs: received.find(([ms]) => ms > restoredMs)?.[0] ?? endMs }];
  });
}

/** An outage that is never noticed counts with its whole length. */
function secondsToNotice({ trace, shown }: Run, noticed: (reading: Reading) => unknown): number | null {
  const delays = outagesOf(trace).map(({ fromMs, toMs }) => {
    const first = shown.find((reading) => reading.t >= fromMs && reading.t < toMs && noticed(reading));
    return (first?.t ?? toMs) - fromMs;
  });
  return rounded(Math.max(...delays) / 1000);
}

function secondsOutsideOutages({ trace, shown }: Run, holds: (reading: Reading) => unknown): number | null {
  const outages = outagesOf(trace);
  const excused = (t: number) => outages.some(({ fromMs, toMs }) => t >= fromMs && t < toMs + RECOVERY_MS);
  const spans = shown.map((reading, index) =>
    holds(reading) && !excused(reading.t) ? reading.t - (shown[index - 1]?.t ?? 0) : 0,
  );
  return rounded(sum(spans) / 1000);
}

function etaRises({ shown }: Run): number | null {
  const seconds = shown.flatMap(({ eta }) => (eta === null ? [] : [Math.ceil(eta)]));
  return seconds.length ? seconds.filter((value, index) => value > (seconds[index - 1] ?? Infinity)).length : null;
}

export function figuresOf(run: Run): Figures {
  const common = { ...score(run.trace, run.shown), etaRises: etaRises(run) };
  if (!run.shown.some(({ files }) => files)) return common;
  return {
    ...common,
    fileSumGapPct: fileSumGapPct(run),
    fileSpeedErrorPct: fileSpeedErrorPct(run),
    zeroAfterS: secondsToNotice(run, ({ speed }) => speed === 0),
    stalledAfterS: secondsToNotice(run, ({ stalled }) => stalled),
    falseStallS: secondsOutsideOutages(run, ({ stalled }) => stalled),
    falseFileStallS: secondsOutsideOutages(run, ({ t, files = [] }) =>
      // One connection can starve on a healthy link, and then it is right to say so.
      files.some(
        ({ request, stalled }) =>
          stalled && bytesPerSecond(run.trace.receivedByRequest[request] ?? [], t - WINDOW_MS, t - RECOVERY_MS) > 0,
      ),
    ),
  };
}
