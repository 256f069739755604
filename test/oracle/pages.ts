import { ANSWERS } from './parts/answers.js';
import { CHOICES } from './parts/choices.js';
import { LAYOUTS } from './parts/layouts.js';
import { LIBRARIES } from './parts/libraries.js';
import { markupOf, type Page, type Part } from './parts/part.js';
import { ROUTES } from './parts/routes.js';
import { SCRIPTS } from './parts/scripts.js';
import { SENDERS } from './parts/senders.js';

export const ALL_PARTS: Part[] = [CHOICES, SENDERS, ANSWERS, LIBRARIES, ROUTES, SCRIPTS, LAYOUTS].flat();

const CANDIDATES = 200;
const EXTRAS_PER_TABLE = 3;

export const partsOf = (page: Page): Part[] => [...markupOf(page), page.route];

export const nameOf = (page: Page): string =>
  partsOf(page)
    .map((part) => part.name)
    .join(', ');

/** Each page is the candidate that brings the most that is new, so the first few are a fair sample. */
export function generatePages(count: number, seed: number): Page[] {
  const random = seeded(seed);
  const covered = new Set<string>();
  const worthOf = (page: Page) =>
    goalsOf(page).reduce((sum, [goal, worth]) => sum + (covered.has(goal) ? 0 : worth), 0);

  return Array.from({ length: count }, () => {
    const candidates = Array.from({ length: CANDIDATES }, () => randomPage(random));
    const worths = candidates.map(worthOf);
    const best = candidates[worths.indexOf(Math.max(...worths))]!;
    for (const [goal] of goalsOf(best)) covered.add(goal);
    return best;
  });
}

/** Every part comes first. Then each answer under each library, where most can go wrong, and then any other pair. */
function goalsOf(page: Page): [goal: string, worth: number][] {
  const names = partsOf(page).map((part) => part.name);
  return [
    ...names.map((name): [string, number] => [name, 100]),
    [
      `${page.answer.name} under ${page.sender.fetches || page.sender.unseen ? 'its own sender' : page.library.name}`,
      50,
    ],
    ...names.flatMap((name, index) =>
      names.slice(index + 1).map((other): [string, number] => [[name, other].sort().join(' with '), 1]),
    ),
  ];
}

function randomPage(random: () => number): Page {
  const oneOf = <Entry>(table: Entry[]) => table[Math.floor(random() * table.length)]!;
  for (;;) {
    const page: Page = {
      choice: oneOf(CHOICES),
      sender: oneOf(SENDERS),
      answer: oneOf(ANSWERS),
      library: oneOf(LIBRARIES),
      route: oneOf(ROUTES),
      scripts: [],
      layouts: [],
    };
    const fits = (part: Part) => part.fits?.(page) ?? true;
    const carrier = page.sender.fetches ? 'fetch' : page.library.family;
    if (!partsOf(page).every(fits) || (carrier && !page.answer.under?.includes(carrier))) continue;

    const someOf = <Entry extends Part>(table: Entry[]) => {
      const drawn = Array.from({ length: EXTRAS_PER_TABLE }, () => oneOf(table));
      return table.filter((part) => drawn.includes(part) && fits(part));
    };
    return { ...page, scripts: someOf(SCRIPTS), layouts: someOf(LAYOUTS) };
  }
}

/** A linear congruential generator, with the constants of Numerical Recipes. */
function seeded(state: number): () => number {
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
