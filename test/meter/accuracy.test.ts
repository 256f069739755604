import { existsSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadTrace, replay } from '../support/meter/replay.js';
import { score } from '../support/meter/score.js';
import { missedTargets, targets } from '../support/meter/targets.js';

const healthy = ['steady', 'fast', 'slow', 'steps', 'parallel', 'photos', 'wobble'];

describe('on recorded traces, through axios’s throttle', () => {
  it.each([...healthy, 'outage'])('meets every target on %s', async (name) => {
    const trace = loadTrace(name);
    const figures = score(trace, await replay(trace));
    expect(missedTargets(name, figures), JSON.stringify(figures)).toEqual([]);
  });

  it('meets every target behind a deep buffer, with the server’s own count', async () => {
    const trace = loadTrace('deep-buffer-by-request');
    const figures = score(trace, await replay(trace, { polled: true }));
    expect(missedTargets('deep-buffer', figures), JSON.stringify(figures)).toEqual([]);
    expect(figures.percentErrorMean).toBeLessThan(2);
  });

  it.each(['half-mbit', 'three-mbit', 'bbr'])('holds on %s, which it was not tuned on', async (name) => {
    const trace = loadTrace(name);
    const shown = await replay(trace);
    const { speedErrorPct, etaErrorPct, speedPeakOverLink } = score(trace, shown);
    expect(speedErrorPct).toBeLessThan(5);
    expect(etaErrorPct).toBeLessThan(12);
    expect(speedPeakOverLink).toBeLessThan(1.2);
    expect(shown.filter(({ stalled }) => stalled)).toEqual([]);
  });

  it.each([...healthy, 'deep-buffer'])('never calls %s stalled, in total or for a file', async (name) => {
    const shown = await replay(loadTrace(name));
    expect(shown.filter(({ stalled, files }) => stalled || files.some((file) => file.stalled))).toEqual([]);
  });

  it('shows zero and stalled from four seconds into an outage until it ends', async () => {
    const during = (await replay(loadTrace('outage'))).filter(({ t }) => t >= 12_000 && t <= 14_000);
    expect(during).toHaveLength(21);
    for (const reading of during) expect(reading).toMatchObject({ speed: 0, eta: null, stalled: true });
  });

  it.each(['parallel', 'photos', 'wobble'])('shows speeds of files that add up to the total on %s', async (name) => {
    const shown = (await replay(loadTrace(name))).filter(({ speed, files }) => speed && files.length);
    const gaps = shown.map(({ speed, files }) =>
      Math.abs(files.reduce((sum, file) => sum + file.speed, 0) / speed - 1),
    );
    expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length).toBeLessThan(0.01);
  });

  it.each(['steady', 'fast', 'slow', 'parallel', 'photos'])('only counts down on %s', async (name) => {
    const printed = (await replay(loadTrace(name))).filter(({ t, eta }) => eta && t % 500 === 0);
    const rises = printed.filter(({ eta }, index) => Math.ceil(eta) > Math.ceil(printed[index - 1]?.eta));
    expect(printed.length).toBeGreaterThan(20);
    expect(rises).toEqual([]);
  });
});

/** Targets that the meter misses, with the figure that it must not get worse than. docs/benchmarks.md states them. */
const knownMisses = {
  'webkit/steady': { etaErrorPct: 5 },
  'webkit/fast': { etaErrorPct: 5, firstSpeedS: 1.8 },
  'webkit/steps': { etaErrorPct: 4 },
  'webkit/photos': { speedErrorPct: 5.5, speedPeakOverLink: 1.2 },
};

describe.each(['firefox', 'webkit'])('on traces recorded in %s', (engine) => {
  const directory = new URL(`../fixtures/traces/${engine}/`, import.meta.url);
  const files = existsSync(directory) ? readdirSync(directory).filter((file) => file.endsWith('.json')) : [];
  const names = files.map((file) => basename(file, '.json'));

  it('has traces, each named after a scenario with targets', () => {
    expect(names).not.toEqual([]);
    expect(names.filter((name) => !(name in targets))).toEqual([]);
  });

  it.each(names)('meets every target on %s, apart from the known misses', async (name) => {
    const trace = loadTrace(`${engine}/${name}`);
    // The targets behind a deep buffer are for the server's own count.
    const figures = score(trace, await replay(trace, { polled: name === 'deep-buffer' }));
    const known = knownMisses[`${engine}/${name}`] ?? {};
    const missed = missedTargets(name, figures).filter((figure) => !(figures[figure] <= known[figure]));
    expect(missed, JSON.stringify(figures)).toEqual([]);
  });
});
