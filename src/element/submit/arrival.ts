import { hasNewMark, visibleMarks } from './error-marks.js';
import { hasIdentity, nameOf } from './field-identity.js';
import type { Field } from './fields.js';
import { dropExpiredHandovers, dropHandover, takeHandover } from './handover-store.js';
import { applyChoice, offerChoice, type Handover } from './handover.js';
import { adoptEntry } from './page-history.js';

/** A field that appears later than this after a reply is not that reply's. */
const EXPECTED_MS = 10_000;

let expected: Promise<Handover | undefined> | undefined;

/** Keeps a handover for the fields that are about to appear in this window. */
export function expectFields(coming: Promise<Handover | undefined>): void {
  const own = (expected = coming.then((handover) => {
    setTimeout(() => {
      if (expected === own) expected = Promise.resolve(undefined);
    }, EXPECTED_MS);
    return handover && { ...handover, choices: [...handover.choices] };
  }));
}

/** What the last window left for this one. */
async function inherited(): Promise<Handover | undefined> {
  const { id, awaitsHandover, handover } = adoptEntry() ?? {};
  if (!awaitsHandover) return void dropExpiredHandovers();
  if (!handover) return takeHandover(id!);
  void dropHandover(id!);
  return handover as Handover;
}

/**
 * Gives a new field what the one before it held. On evidence of a refusal the files are chosen again, inside `quietly`,
 * and otherwise they are offered.
 */
export async function welcome(field: Field, quietly: (change: () => void) => void): Promise<void> {
  const { host } = field;
  const handover = await (expected ??= inherited());
  if (!handover) return;
  if (document.readyState === 'loading')
    await new Promise((resolve) => document.addEventListener('DOMContentLoaded', resolve));
  // Its existing files must be listed first, to be replaced and to count for the rules.
  await host.updateComplete;
  const index = host.isConnected
    ? handover.choices.findIndex(({ name, identity }) => name === nameOf(host) && hasIdentity(host, identity))
    : -1;
  if (index < 0) return;
  const choice = handover.choices.splice(index, 1)[0]!;
  const refused = handover.refused || hasNewMark(visibleMarks(host.getRootNode() as ParentNode), handover.marks);
  if (refused) quietly(() => applyChoice(field, choice));
  else offerChoice(field, choice);
}
