import type { Scenario } from './scenario.js';
import { tracedScenarios } from './traced.js';

const fast = tracedScenarios.find(({ name }) => name === 'fast')!;

/** The 100 Mbit/s link again, in chunks. They have its targets, and only our element runs them. */
export const protocolScenarios: Scenario[] = [
  { ...fast, name: 'fast+tus', receiver: 'tus', attributes: { protocol: 'tus' } },
  { ...fast, name: 'fast+chunked', attributes: { protocol: 'chunked' } },
  { ...fast, name: 'fast+chunked+checksum', attributes: { protocol: 'chunked', checksum: 'sha-256' } },
];

/** The scenario that one adds something to: `fast` for `fast+tus`. */
export const baseOf = (name: string): string => name.replace(/\+[^+]*$/, '');
