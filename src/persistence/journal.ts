import { memoize } from '../platform/memoize.js';
import { digestOfName } from './identity.js';
import { announce } from './open-pages.js';
import { RECORDS_AT_ONCE, writeRecords, type ResumeRecord } from './record-store.js';

/** A record, with the names that it stores as digests. Without them it keeps the digests that it has. */
export interface Entry {
  record: ResumeRecord;
  names?: { listing: string; destination: string };
}

/** Writes and erases records, in order and many at a time. */
export class Journal {
  readonly #changes = new Map<string, Entry | undefined>();
  #written: Promise<void> = Promise.resolve();

  /** Resolves once the record is stored, or could not be. */
  write(entry: Entry): Promise<void> {
    return this.#change(entry.record.id, entry);
  }

  erase({ id }: ResumeRecord): Promise<void> {
    return this.#change(id, undefined);
  }

  #change(id: string, entry: Entry | undefined): Promise<void> {
    if (!this.#changes.size) this.#written = this.#written.then(() => this.#flush());
    this.#changes.set(id, entry);
    return this.#written;
  }

  async #flush(): Promise<void> {
    const ready = await announce().catch(() => false);
    const changes = [...this.#changes];
    this.#changes.clear();
    while (ready && changes.length) {
      const some = changes.splice(0, RECORDS_AT_ONCE);
      // A record that could not be brought up to date is worse than none.
      await store(some).catch(() => writeRecords(some.map(([id]) => [id, undefined])).catch(() => {}));
    }
  }
}

async function store(changes: [id: string, entry: Entry | undefined][]): Promise<void> {
  const digest = memoize(digestOfName);
  // Copied before the first wait, so that a checkpoint is never stored under another destination's digest.
  const toRecord = async ({ record, names }: Entry): Promise<ResumeRecord> => ({
    ...record,
    ...(names && { listing: await digest(names.listing), destination: await digest(names.destination) }),
  });
  const records = await Promise.all(changes.map(async ([, entry]) => entry && toRecord(entry)));
  await writeRecords(changes.map(([id], index) => [id, records[index]]));
}
