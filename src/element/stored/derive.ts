/** A file that was added here, and has not been cancelled or removed. */
export interface UploadFact {
  finished: boolean;
  /** Another was added to take its place. */
  replaced: boolean;
}

/** All that decides what a field sends. */
export interface FieldFacts<Upload extends UploadFact> {
  /** The field takes one file. */
  single: boolean;
  /** The person may reorder the stored files, so several are meant even where one pick replaces them all. */
  sortable?: boolean;
  /** The values that the application says are stored. */
  stored: string[];
  /** Those of them that the person, or the application by `value`, has taken away. */
  removed: ReadonlySet<string>;
  uploads: Upload[];
}

export interface FieldContent<Upload> {
  /** The stored values that the form sends. */
  kept: string[];
  /** The stored values that it sends as removed. */
  gone: string[];
  /** The uploads that have a row. */
  uploads: Upload[];
  /** What was replaced is so for good, because its successor has arrived. */
  settled: boolean;
}

/** What a field holds. A replacement that is given up is simply no longer a fact, and so what it replaced comes back. */
export function deriveContent<Upload extends UploadFact>(facts: FieldFacts<Upload>): FieldContent<Upload> {
  const { single, sortable, stored, removed } = facts;
  const successors = facts.uploads.filter(({ replaced }) => !replaced);
  const uploads = single && successors.length ? successors : facts.uploads;
  const wanted = stored.filter((value) => !removed.has(value));
  const kept = single && uploads.length ? [] : single && !sortable ? wanted.slice(-1) : wanted;
  const keeping = new Set(kept);
  const gone = stored.filter((value) => !keeping.has(value));
  return { kept, gone, uploads, settled: single && successors.some(({ finished }) => finished) };
}

/** Puts the items that `order` names into that order, each in a place that one of them had. */
export function sortInPlaces<Item>(items: readonly Item[], order: readonly Item[]): Item[] {
  const present = new Set(items);
  const sorted = new Set(order.filter((item) => present.has(item)));
  const next = sorted.values();
  return items.map((item) => (sorted.has(item) ? next.next().value! : item));
}

/** Adds each item of `order` that `items` lacks, after the one that it follows there, or else at the start. */
export function addInOrder<Item>(items: readonly Item[], order: readonly Item[]): Item[] {
  const present = new Set(items);
  const followers = new Map<Item | undefined, Item[]>();
  let last: Item | undefined;
  for (const item of order) {
    if (present.has(item)) last = item;
    else followers.set(last, [...(followers.get(last) ?? []), item]);
  }
  return [...(followers.get(undefined) ?? []), ...items.flatMap((item) => [item, ...(followers.get(item) ?? [])])];
}
