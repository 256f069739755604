import { missedTargets } from '../../../support/meter/targets.js';
import { baseOf } from '../scenarios/protocols.js';
import type { Result } from './results.js';

const EVERY_CLIENT = {
  speedErrorPct: 'Speed error %',
  trackErrorPct: 'Tracking error %',
  speedPeakOverLink: 'Peak ÷ link',
  firstSpeedS: 'First speed s',
  followsChangeS: 'Follows change s',
  etaErrorPct: 'Time-left error %',
  etaRises: 'Time left rises',
  percentErrorMean: 'Percent error',
  percentStepsBack: 'Steps back',
  earlyHundredS: 'Early 100% s',
  seconds: 'Took s',
};

const OURS_ALONE = {
  fileSumGapPct: 'Sum of files from total %',
  fileSpeedErrorPct: 'Per-file speed error %',
  zeroAfterS: 'Zero after s',
  stalledAfterS: 'Stalled after s',
  falseStallS: 'False stall s',
  falseFileStallS: 'False stall of a file s',
};

/** Stalls are outside the shared score, and so outside its targets. */
const STALL_LIMITS = { zeroAfterS: 4, stalledAfterS: 4, falseStallS: 0, falseFileStallS: 0 };

function missesOf({ client, scenario, figures }: Result): string[] {
  if (client !== 'ours') return [];
  const stalls = Object.entries(STALL_LIMITS).filter(([name, most]) => (figures[name] ?? 0) > most);
  return [...missedTargets(scenario.split('+')[0], figures), ...stalls.map(([name]) => name)];
}

function table(results: Result[], columns: Record<string, string>): string {
  const names = Object.keys(columns);
  const rows = results.map((result) => {
    const misses = missesOf(result);
    const cells = names.map((name) => {
      const text = String(result.figures[name] ?? '–');
      return misses.includes(name) ? `**${text}** ✗` : text;
    });
    return [result.scenario, result.variant ? `${result.client} \`${result.variant}\`` : result.client, ...cells];
  });
  return [['Scenario', 'Client', ...Object.values(columns)], ['---', '---', ...names.map(() => '--:')], ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** How a scenario's throughput compares with that of the one that it adds something to. */
function throughputLines(ours: Result[]): string[] {
  return ours.flatMap(({ scenario, trace }) => {
    const base = ours.find((other) => other.scenario === baseOf(scenario) && other.scenario !== scenario);
    return base
      ? `${scenario}: ${((100 * base.trace.endMs) / trace.endMs).toFixed(1)}% of the throughput of ${base.scenario}`
      : [];
  });
}

export function formatTables(results: Result[]): string {
  const ours = results.filter(({ client }) => client === 'ours');
  const tables = [table(results, EVERY_CLIENT)];
  if (ours.length) tables.push(table(ours, OURS_ALONE), `Targets missed (✗): ${ours.flatMap(missesOf).length}`);
  return [...tables, ...throughputLines(ours)].join('\n\n');
}
