import { readFileSync } from 'node:fs';
import { conditionsOf, type Scenario } from './scenario.js';

function traced(name: string, attributes?: Scenario['attributes']): Scenario {
  const trace = readFileSync(new URL(`../../../fixtures/traces/${name}.json`, import.meta.url), 'utf8');
  return { name, ...conditionsOf(JSON.parse(trace)), attributes };
}

/** The conditions under which the fixtures were recorded. */
export const tracedScenarios: Scenario[] = [
  ...['steady', 'fast', 'slow', 'steps', 'outage', 'parallel', 'photos', 'wobble'].map((name) => traced(name)),
  traced('deep-buffer', { 'progress-endpoint': '{server}/progress' }),
];
