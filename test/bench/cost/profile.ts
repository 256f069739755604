import { figure, table } from './markdown.js';
import type { Trial } from './trial.js';

const SHOWN_FUNCTIONS = 25;
const SAMPLING_INTERVAL_MICROSECONDS = 250;

/** Profiles the page during `work`, and returns a table of the functions with the most self time. */
export async function profileTable(title: string, { devtools }: Trial, work: () => Promise<unknown>): Promise<string> {
  await devtools.send('Profiler.enable');
  await devtools.send('Profiler.setSamplingInterval', { interval: SAMPLING_INTERVAL_MICROSECONDS });
  await devtools.send('Profiler.start');
  await work();
  const { nodes, samples = [], timeDeltas = [] } = (await devtools.send('Profiler.stop')).profile;

  const names = new Map(
    nodes.map(({ id, callFrame: { functionName, url, lineNumber } }) => [
      id,
      `\`${functionName || '(anonymous)'}\`${url && ` ${url.split('/').at(-1)}:${lineNumber + 1}`}`,
    ]),
  );
  const selfMs = new Map<string, number>();
  samples.forEach((id, index) => {
    const name = names.get(id)!;
    selfMs.set(name, (selfMs.get(name) ?? 0) + (timeDeltas[index + 1] ?? 0) / 1000);
  });
  const top = [...selfMs].sort(([, a], [, b]) => b - a).slice(0, SHOWN_FUNCTIONS);
  return table(
    title,
    ['Function', 'Self time'],
    top.map(([name, durationMs]) => [name, figure(durationMs, ' ms', 1)]),
  );
}
