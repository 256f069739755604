import { SIZE_TARGETS } from '../../../scripts/size/package-sizes.js';
import { figure, marked, table } from './markdown.js';
import { FILES_PAST_LIMIT, IDLE_SETTLE_MS, IDLE_WATCH_MS, QUEUE_LIMIT, type Sample } from './measure.js';
import { cutOffFor, type Series } from './schedule.js';
import { WORKS, type Work } from './works.js';

const MAX_GROWTH = 12;
const QUICK_REFUSAL_MS = 100;

interface Targets {
  ratio: number;
  longestTaskMs?: number;
  nodes?: number;
  busyShare?: number;
}

/** `NaN` where there is no figure, which misses no target and prints as a dash. */
function median(series: Series | undefined, name: keyof Sample): number {
  const values = (series?.samples ?? []).map((sample) => sample[name]).filter((value) => typeof value === 'number');
  values.sort((a, b) => a - b);
  const middle = (values.length - 1) / 2;
  return (values[Math.floor(middle)] + values[Math.ceil(middle)]) / 2;
}

const seriesOf = (all: Series[], work: Work) => all.filter((series) => series.work === work);
const megabytes = (bytes: number) => figure(bytes / 1e6, ' MB', 1);
const taskText = (durationMs: number) => (durationMs === 0 ? '≤ 50 ms' : figure(durationMs, ' ms'));

function timeText(series: Series): string {
  if (!series.samples.length) return 'out of time; run with `--repeats`';
  const cut = series.samples.find(({ cutOff }) => cutOff);
  if (!cut) return figure(median(series, 'durationMs') / 1000, ' s', 2);
  return marked(`${figure(cut.files)} sent in ${cutOffFor(series.client) / 1000} s`, series.client === 'ours');
}

function uploadTable(title: string, rows: Series[], targets: Targets): string {
  const baselineMs = median(
    rows.find(({ client }) => client === 'axios'),
    'durationMs',
  );
  const head = ['Client', 'Runs', 'Time', '× bare axios', 'Longest task', 'DOM nodes', 'Heap kept', 'Main thread busy'];
  return table(
    title,
    head,
    rows.map((series) => {
      const limits: Partial<Targets> = series.client === 'ours' ? targets : {};
      const ratio = median(series, 'durationMs') / baselineMs;
      const [taskMs, nodes, busy] = (['longestTaskMs', 'nodes', 'busyShare'] as const).map((name) =>
        median(series, name),
      );
      return [
        series.client,
        figure(series.samples.length),
        timeText(series),
        marked(figure(ratio, '×', 2), ratio > (limits.ratio ?? Infinity)),
        marked(taskText(taskMs), taskMs > (limits.longestTaskMs ?? Infinity)),
        marked(figure(nodes), nodes >= (limits.nodes ?? Infinity)),
        megabytes(median(series, 'heapBytes')),
        marked(figure(100 * busy, '%', 1), busy >= (limits.busyShare ?? Infinity)),
      ];
    }),
  );
}

function addingTable([few]: Series[], [many]: Series[]): string {
  if (!few || !many) return '';
  const row = (label: string, series: Series) => [
    label,
    figure(series.samples.length),
    figure(median(series, 'durationMs'), ' ms'),
    megabytes(median(series, 'heapBytes')),
    figure(median(series, 'nodes')),
  ];
  const growth = (name: keyof Sample) => {
    const ratio = median(many, name) / median(few, name);
    return marked(figure(ratio, '×', 1), ratio > MAX_GROWTH);
  };
  return table(
    `Adding files without sending (target: growth ≤ ${MAX_GROWTH}×)`,
    ['Files', 'Runs', 'Time to paint', 'Heap kept', 'DOM nodes'],
    [row('10,000', few), row('100,000', many), ['Growth', '', growth('durationMs'), growth('heapBytes'), '']],
  );
}

function givingTable(all: Series[]): string {
  const rows = (['drop', 'pick'] as const).flatMap((how) =>
    seriesOf(all, WORKS[how]).map((series) => {
      const taskMs = median(series, 'longestTaskMs');
      return [how, figure(median(series, 'durationMs'), ' ms'), marked(taskText(taskMs), taskMs > 50)];
    }),
  );
  return table('A person gives 10,000 files (target: no task over 50 ms)', ['By', 'Time to paint', 'Longest task'], rows);
}

function refusalTable(rows: Series[]): string {
  const title = `${figure(FILES_PAST_LIMIT)} files past the limit of ${figure(QUEUE_LIMIT)} (target: refused in ${QUICK_REFUSAL_MS} ms)`;
  return table(
    title,
    ['Files held', 'Time to paint', 'Message'],
    rows.map((series) => {
      const [held, durationMs, { message }] = [median(series, 'held'), median(series, 'durationMs'), series.samples[0]];
      return [
        marked(figure(held), held !== QUEUE_LIMIT),
        marked(figure(durationMs, ' ms'), durationMs > QUICK_REFUSAL_MS),
        marked(message || 'none', !message),
      ];
    }),
  );
}

function idleTable(rows: Series[]): string {
  const title = `Idle for ${IDLE_WATCH_MS / 1000} s, from ${IDLE_SETTLE_MS / 1000} s after an upload (target: none)`;
  return table(
    title,
    ['Client', 'Frames', 'Timers fired or pending', 'Running animations'],
    rows.map((series) => [
      series.client,
      ...(['frames', 'timers', 'animations'] as const)
        .map((name) => median(series, name))
        .map((count) => marked(figure(count), series.client === 'ours' && count > 0)),
    ]),
  );
}

export function sizeTable(sizes: [client: string, bytes: number][]): string {
  return table(
    `First load, gzipped, with styles (target: ≤ ${SIZE_TARGETS['to show the widget'] / 1000} kB)`,
    ['Client', 'Size'],
    sizes.map(([client, bytes]) => [
      client,
      marked(figure(bytes / 1000, ' kB', 1), client.startsWith('ours') && bytes > SIZE_TARGETS['to show the widget']),
    ]),
  );
}

export function workTables(all: Series[]): string[] {
  return [
    uploadTable('1,000 files of 2 kB (targets: ≤ 1.15×, no task over 50 ms)', seriesOf(all, WORKS.thousand), {
      ratio: 1.15,
      longestTaskMs: 50,
    }),
    uploadTable(
      '10,000 files of 2 kB (targets: ≤ 1.2×, no task over 100 ms, under 1,500 nodes)',
      seriesOf(all, WORKS.tenThousand),
      { ratio: 1.2, longestTaskMs: 100, nodes: 1500 },
    ),
    givingTable(all),
    addingTable(seriesOf(all, WORKS.addFew), seriesOf(all, WORKS.addMany)),
    refusalTable(seriesOf(all, WORKS.refusal)),
    uploadTable('One 1 GB file (targets: ≤ 1.1×, under 10% busy)', seriesOf(all, WORKS.gigabyte), {
      ratio: 1.1,
      busyShare: 0.1,
    }),
    idleTable(seriesOf(all, WORKS.idle)),
  ];
}
