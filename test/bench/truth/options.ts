import { parseArgs } from 'node:util';
import { ENGINES, type Engine } from './browser/engine.js';
import { CLIENTS } from './browser/site.js';
import { scenarios } from './scenarios/index.js';

function choose(kind: string, known: string[], list?: string): string[] {
  const names = list?.split(',') ?? known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no ${kind} "${unknown}". Choose from: ${known.join(', ')}.`);
  return names;
}

function chooseEngine(name = 'chromium'): Engine {
  const engine = ENGINES.find((known) => known === name);
  if (!engine) throw new Error(`There is no browser "${name}". Choose one of: ${ENGINES.join(', ')}.`);
  return engine;
}

function parseAttributes(json: string): Record<string, string> {
  const problem = '--attributes takes a JSON object, such as {"concurrency":2}.';
  let given: unknown;
  try {
    given = JSON.parse(json);
  } catch (cause) {
    throw new Error(problem, { cause });
  }
  if (!given || typeof given !== 'object' || Array.isArray(given)) throw new Error(problem);
  return Object.fromEntries(
    Object.entries(given).map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]),
  );
}

export function readOptions() {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({
    options: { scenario: text, client: text, browser: text, record: text, attributes: text },
  });
  const byName = new Map(scenarios.map((scenario) => [scenario.name, scenario]));
  return {
    scenarios: choose('scenario', [...byName.keys()], values.scenario).map((name) => byName.get(name)!),
    clients: choose('client', CLIENTS, values.client),
    engine: chooseEngine(values.browser),
    recordDirectory: values.record,
    attributes: values.attributes === undefined ? undefined : parseAttributes(values.attributes),
  };
}
