import type { Reading } from '../run.js';
import { bytesPerSecond, lastByteMs } from './arrivals.js';
import { CHART_HEIGHT, CHART_WIDTH, drawChart, type Chart, type Line } from './chart.js';
import type { Result } from './results.js';

const SCENARIOS = { steps: 'A link that changes', photos: 'Many photos' };
const LEGEND = {
  truth: 'Truth, at the server',
  ours: 'upload-progress',
  axios: 'axios',
  uppy: 'Uppy (shows no speed)',
};
const BYTES_PER_MEGABIT = 125_000;
const COLUMN_WIDTH = CHART_WIDTH + 50;
const ROW_HEIGHT = CHART_HEIGHT + 62;

// Mid tones, because an image cannot know the theme of the page around it.
const STYLES = `text{font:12px system-ui,sans-serif;fill:#768390}.title{font-size:13px;font-weight:600}
.grid{stroke:#768390;opacity:.22}.line{fill:none;stroke-width:1.4;stroke-linejoin:round;stroke-linecap:round}
.truth{stroke:#8b949e;stroke-width:7;opacity:.38}.ours{stroke:#2f81f7;stroke-width:2.2}
.axios{stroke:#e0762a}.uppy{stroke:#c45ab3;stroke-dasharray:4 3}`;

function find(results: Result[], scenario: string, client: string): Result {
  const found = results.find((result) => result.scenario === scenario && result.client === client && !result.variant);
  if (found) return found;
  throw new Error(`No result for ${client} on ${scenario}. Run: npm run bench -- --scenario ${Object.keys(SCENARIOS)}`);
}

/** Every second reading is finer than the eye needs, at half the size. */
function lineOf({ client, shown, trace }: Result, valueOf: (reading: Reading) => number | null): Line {
  const readings = shown.filter(({ t }, index) => index % 2 && t < lastByteMs(trace.received));
  return { style: client, points: readings.map((reading) => [reading.t / 1000, valueOf(reading)]) };
}

const valuesOf = (lines: Line[]) => lines.flatMap(({ points }) => points.map(([, value]) => value ?? 0));

function chartsOf(results: Result[], scenario: string, title: string): Chart[] {
  const [ours, axios, uppy] = ['ours', 'axios', 'uppy'].map((client) => find(results, scenario, client));
  const { received } = ours!.trace;
  const endMs = lastByteMs(received);
  const seconds = endMs / 1000;

  const secondAround = (t: number) => bytesPerSecond(received, Math.max(0, t - 500), Math.min(endMs, t + 500));
  const speeds = [
    { ...lineOf(ours!, ({ t }) => secondAround(t) / BYTES_PER_MEGABIT), style: 'truth' },
    ...[axios!, ours!].map((result) => lineOf(result, ({ speed }) => speed && speed / BYTES_PER_MEGABIT)),
  ];
  const times: Line[] = [
    { style: 'truth', points: [0, seconds].map((second) => [second, seconds - second]) },
    ...[uppy!, axios!, ours!].map((result) => lineOf(result, ({ eta }) => eta)),
  ];
  const longest = Math.min(2.4 * seconds, Math.max(...valuesOf(times)));
  return [
    { title: `${title}: speed`, unit: 'in Mbit/s', seconds, highest: Math.max(...valuesOf(speeds)), lines: speeds },
    { title: `${title}: time left`, unit: 'in seconds', seconds, highest: longest, lines: times },
  ];
}

/** What each client showed beside the truth, as an SVG. */
export function drawSpeedFigure(results: Result[]): string {
  const panels = Object.entries(SCENARIOS).flatMap(([scenario, title], column) =>
    chartsOf(results, scenario, title).map((chart, row) =>
      drawChart(chart, 34 + column * COLUMN_WIDTH, 64 + row * ROW_HEIGHT),
    ),
  );
  let left = 38;
  const legend = Object.entries(LEGEND).map(([style, label]) => {
    const entry = `<path class="line ${style}" d="M${left} 16h22"/><text x="${left + 31}" y="20">${label}</text>`;
    left += 60 + 6.2 * label.length;
    left = Math.round(left);
    return entry;
  });
  const [width, height] = [2 * COLUMN_WIDTH, 2 * ROW_HEIGHT + 30];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    '<title>Speed and time left as upload-progress, axios and Uppy show them, against what the server received</title>',
    `<style>${STYLES}</style>`,
    ...legend,
    ...panels,
    '</svg>\n',
  ].join('\n');
}
