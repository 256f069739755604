import { Problem } from './problem.js';

const FAILURE_KINDS = ['503', 'reset', '413', '429'] as const;
export type FailureKind = (typeof FAILURE_KINDS)[number];

/** The network and server that the receiver pretends to be. */
export interface Conditions {
  /** Shared by all requests. `null` is unlimited, and 0 stops reading. */
  bytesPerSecond: number | null;
  /** Between storing a file and replying. */
  delayMs: number;
  /** Added to every request, as a distant link would. */
  roundTripMs: number;
  /** The share of requests that fail, from 0 to 1. */
  failureRate: number;
  failureKind: FailureKind;
}

export const IDEAL_CONDITIONS: Readonly<Conditions> = {
  bytesPerSecond: null,
  delayMs: 0,
  roundTripMs: 0,
  failureRate: 0,
  failureKind: '503',
};

const isAmount = (value: unknown): value is number => Number.isFinite(value) && (value as number) >= 0;

const RULES: Record<keyof Conditions, { expected: string; accepts(value: unknown): boolean }> = {
  bytesPerSecond: { expected: 'null or a number from 0 up', accepts: (value) => value === null || isAmount(value) },
  delayMs: { expected: 'a number from 0 up', accepts: isAmount },
  roundTripMs: { expected: 'a number from 0 up', accepts: isAmount },
  failureRate: { expected: 'a number from 0 to 1', accepts: (value) => isAmount(value) && value <= 1 },
  failureKind: {
    expected: `one of ${JSON.stringify(FAILURE_KINDS)}`,
    accepts: (value) => FAILURE_KINDS.some((kind) => kind === value),
  },
};

export function parseConditions(json: unknown): Partial<Conditions> {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) throw new Problem(400, 'Send a JSON object.');
  for (const [name, value] of Object.entries(json)) {
    if (!Object.hasOwn(RULES, name)) throw new Problem(400, `There is no condition named "${name}".`);
    const rule = RULES[name as keyof Conditions];
    if (!rule.accepts(value)) throw new Problem(400, `${name} must be ${rule.expected}.`);
  }
  return json;
}
