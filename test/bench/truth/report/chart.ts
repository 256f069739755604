export interface Line {
  /** A class of the figure's style sheet. */
  style: string;
  /** [seconds, value]. A `null` value breaks the line. */
  points: [number, number | null][];
}

export interface Chart {
  title: string;
  unit: string;
  seconds: number;
  /** Lines are cut off a little above this. */
  highest: number;
  lines: Line[];
}

export const CHART_WIDTH = 370;
export const CHART_HEIGHT = 140;

function ticksTo(highest: number): number[] {
  const magnitude = 10 ** Math.floor(Math.log10(highest / 5));
  const step = [1, 2, 5, 10].map((factor) => factor * magnitude).find((size) => highest / size <= 5)!;
  return Array.from({ length: Math.ceil(highest / step) + 1 }, (_, index) => Number((index * step).toPrecision(3)));
}

/** One panel, with the top left corner of its plotting area at `left`, `top`. */
export function drawChart({ title, unit, seconds, highest, lines }: Chart, left: number, top: number): string {
  const ticks = ticksTo(highest);
  const x = (second: number) => Number(((CHART_WIDTH * second) / seconds).toFixed(1));
  const y = (value: number) => Number((CHART_HEIGHT * (1 - value / ticks.at(-1)!)).toFixed(1));

  const grid = ticks.map(
    (tick) =>
      `<path class="grid" d="M0 ${y(tick)}H${CHART_WIDTH}"/><text x="-7" y="${y(tick) + 4}" text-anchor="end">${tick}</text>`,
  );
  const times = ticksTo(seconds)
    .filter((second) => second <= seconds)
    .map((second) => `<text x="${x(second)}" y="${CHART_HEIGHT + 17}" text-anchor="middle">${second} s</text>`);
  const paths = lines.map(({ style, points }) => {
    const steps = points.map(([second, value], index) =>
      value === null ? '' : `${points[index - 1]?.[1] == null ? 'M' : ' '}${x(second)} ${y(value)}`,
    );
    return `<path class="line ${style}" d="${steps.join('')}"/>`;
  });

  return [
    `<g transform="translate(${left} ${top})">`,
    `<text y="-12"><tspan class="title">${title}</tspan> ${unit}</text>`,
    ...grid,
    ...times,
    // A nested svg clips what leaves the panel.
    `<svg width="${CHART_WIDTH}" height="${CHART_HEIGHT + 2}">${paths.join('\n')}</svg></g>`,
  ].join('\n');
}
