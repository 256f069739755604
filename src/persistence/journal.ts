import { fileHandles } from '../intake/file-handles.js';
import type { Transfer } from '../queue/transfer.js';
import { announce } from './open-pages.js';
import { writeRecords, type ResumeRecord } from './record-store.js';

const LIFETIME_MS = 7 * 24 * 60 * 60_000;
/** Each record is copied on the main thread, so a great many go in several transactions. */
const RECORDS_PER_WRITE = 500;

/** Keeps the records of this page's transfers in step with them. Changes are written in order, many at a time. */
export class Journal {
  readonly #changes = new Map<string, ResumeRecord | undefined>();
  readonly #erased = new WeakSet<ResumeRecord>();
  #written: Promise<void> = Promise.resolve();

  /** Resolves once the record is stored, or could not be. */
  write(record: ResumeRecord, { file, picked, stored, checkpoint, held }: Transfer): Promise<void> {
    const serverExpiry = (checkpoint as { expiresAt?: number } | undefined)?.expiresAt ?? Infinity;
    Object.assign(record, {
      stored,
      checkpoint,
      paused: held,
      expiresAt: Math.min(serverExpiry, Date.now() + LIFETIME_MS),
    });
    if (!record.handle && file) {
      void fileHandles.get(picked ?? file)?.then((handle) => {
        if (handle?.kind !== 'file' || record.handle || this.#erased.has(record)) return;
        // A dropped file's handle may come after the record is written.
        record.handle = handle;
        void this.#change(record.id, record);
      });
    }
    return this.#change(record.id, record);
  }

  erase(record: ResumeRecord): void {
    this.#erased.add(record);
    void this.#change(record.id, undefined);
  }

  #change(id: string, record: ResumeRecord | undefined): Promise<void> {
    if (!this.#changes.size) this.#written = this.#written.then(() => this.#flush());
    this.#changes.set(id, record);
    return this.#written;
  }

  async #flush(): Promise<void> {
    const ready = await announce().catch(() => false);
    const changes = [...this.#changes];
    this.#changes.clear();
    while (ready && changes.length) {
      const some = changes.splice(0, RECORDS_PER_WRITE);
      // A record that could not be brought up to date is worse than none.
      await writeRecords(some).catch(() => writeRecords(some.map(([id]) => [id, undefined])).catch(() => {}));
    }
  }
}
