import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { NEW, transition } from '../../src/transfer/lifecycle.js';

const run = { retries: 1, mostStored: 0 };
const EVENTS = [
  ...['supply-file', 'lose-handle', 'start', 'resume', 'retry', 'cancel', 'hold', 'begin', 'requeue'],
  ...['advance', 'next-request', 'succeed', 'disconnect', 'fail'],
]
  .map((type) => ({ type }))
  .concat(
    { type: 'back-off', run },
    { type: 'postpone', postponed: {} },
    ...['abort', 'await-reply', 'finish'].map((request) => ({ type: 'pause', request })),
  );

/** Every change of kind that can be reached, as `from --> to: event`. */
function reachableArrows() {
  const statuses = new Map([NEW, { kind: 'needs-file', hasHandle: true }].map((one) => [JSON.stringify(one), one]));
  const arrows = new Set();
  for (const status of statuses.values()) {
    for (const event of EVENTS) {
      const next = transition(Object.freeze(status), event);
      statuses.set(JSON.stringify(next), next);
      if (next.kind !== status.kind) arrows.add(`${status.kind} --> ${next.kind}: ${event.type}`);
    }
  }
  return arrows;
}

it('is tried with every type of event', () => {
  const declared = readFileSync('src/transfer/lifecycle.ts', 'utf8').matchAll(/\| \{ type: '([\w-]+)'/g);
  expect(new Set([...declared].map(([, type]) => type))).toEqual(new Set(EVENTS.map(({ type }) => type)));
});

it('is what the diagram in the docs shows', () => {
  const diagram = readFileSync('docs/architecture.md', 'utf8').replaceAll('needs_file', 'needs-file');
  const drawn = [...diagram.matchAll(/^ +([\w-]+ --> \w+): (.+)$/gm)].flatMap(([, arrow, events]) =>
    events.split(', ').map((event) => `${arrow}: ${event}`),
  );
  // The text below the diagram says it, in place of eight arrows.
  const isCancel = (arrow) => arrow.endsWith('--> cancelled: cancel');
  const arrows = [...reachableArrows()];
  expect(drawn.filter((arrow) => !isCancel(arrow)).sort()).toEqual(arrows.filter((arrow) => !isCancel(arrow)).sort());
  expect(
    arrows
      .filter(isCancel)
      .map((arrow) => arrow.split(' ')[0])
      .sort(),
  ).toEqual(['active', 'held', 'needs-file', 'offline', 'paused', 'pausing', 'queued', 'retrying']);
});
