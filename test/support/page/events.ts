import { expect } from 'chai';
import { afterTest } from './cleanup.js';
import { eventually } from './wait.js';

const TYPES = ['add', 'reject', 'start', 'progress', 'state', 'success', 'error', 'cancel', 'complete'] as const;

type EventType = `upload-${(typeof TYPES)[number]}`;

/** Records every `upload-*` event that reaches `target` during this test. */
export function recordEvents(target: EventTarget) {
  const all: CustomEvent[] = [];
  const record = (event: Event) => all.push(event as CustomEvent);
  for (const type of TYPES) {
    target.addEventListener(`upload-${type}`, record);
    afterTest(() => target.removeEventListener(`upload-${type}`, record));
  }

  const details = (type: EventType) => all.filter((event) => event.type === type).map((event) => event.detail);
  return {
    all,
    details,
    /** The order of events, without the two kinds whose number depends on timing. */
    milestones: () => all.map(({ type }) => type).filter((type) => !/-(progress|state)$/.test(type)),
    /** Waits for the `count`th event of a type, and returns its detail. */
    until: (type: EventType, count = 1) =>
      eventually(() => {
        expect(details(type), `${type} events`).to.have.length.of.at.least(count);
        return details(type)[count - 1];
      }),
  };
}
