import { parseArgs } from 'node:util';
import { CLIENTS } from './bundles.js';
import { WORKS } from './works.js';

const DEFAULT_REPEATS = 3;
// Leaves room under five minutes for a last run that takes longer than the one before it.
const BUDGET_MS = 280_000;

function chosen(option: string, text: string | undefined, known: string[]): string[] {
  const names = text?.split(',') ?? known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`--${option} takes ${known.join(', ')}; not "${unknown}".`);
  return known.filter((name) => names.includes(name));
}

function parse() {
  const { values } = parseArgs({
    options: {
      work: { type: 'string' },
      client: { type: 'string' },
      repeats: { type: 'string' },
      profile: { type: 'boolean' },
    },
  });
  const repeats = Number(values.repeats ?? DEFAULT_REPEATS);
  if (!Number.isInteger(repeats) || repeats < 1) throw new Error('--repeats takes a whole number from 1 up.');
  return {
    works: chosen('work', values.work, [...new Set(Object.values(WORKS).map(({ option }) => option)), 'size']),
    clients: chosen('client', values.client, CLIENTS),
    repeats,
    /** Repeats that were asked for are all made, however long they take. */
    deadlineMs: values.repeats ? Infinity : BUDGET_MS,
    profile: values.profile ?? false,
  };
}

export function readOptions() {
  try {
    return parse();
  } catch (error) {
    console.error((error as Error).message);
    process.exit(2);
  }
}
