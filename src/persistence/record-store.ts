import type { Fingerprint } from './fingerprint.js';

export const FORMAT_VERSION = 1;

/**
 * What is kept of one unfinished upload. Every later release must open it: change its shape, or that of a built-in
 * transport's checkpoint, only with a new version and a migration.
 */
export interface ResumeRecord {
  version: typeof FORMAT_VERSION;
  id: string;
  /** Queue name, protocol, and endpoint without query. A record without the two digests is matched by this. */
  place: string;
  /** A digest that names the uploader which lists it. */
  listing?: string;
  /** A digest that names where the file goes. */
  destination?: string;
  /** The page that drives it, for as long as that page is open. */
  owner: string;
  /** Milliseconds since 1970. */
  addedAt: number;
  expiresAt: number;
  name: string;
  path: string;
  type: string;
  size: number;
  /** What `transform` made of the file. The fingerprint is of that. */
  sentAs?: { name: string; size: number };
  paused: boolean;
  /** Bytes that the server has acknowledged. */
  stored: number;
  checkpoint?: unknown;
  /** Covers every byte that may have left. */
  fingerprint: Fingerprint;
  handle?: FileSystemHandle;
}

const DATABASE = 'upload-progress';
const STORE = 'uploads';
/** Some browsers never answer when storage is blocked. */
const PATIENCE_MS = 3000;
/** Each record is copied on the main thread, so a great many take several transactions. */
export const RECORDS_AT_ONCE = 500;

/** Storage has let a request wait too long, and not answered since. Later ones are made, but not waited for. */
let silent = false;

/** Runs `work` in one transaction. Rejects when storage is blocked, full or silent. */
async function transact<Result>(work: (store: IDBObjectStore) => () => Result): Promise<Result> {
  let timer: ReturnType<typeof setTimeout>;
  return new Promise<Result>((resolve, reject) => {
    const giveUp = (): void => {
      silent = true;
      reject(new Error('Storage does not answer.'));
    };
    if (silent) giveUp();
    else timer = setTimeout(giveUp, PATIENCE_MS);
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: 'id' });
    opening.onerror = () => reject(opening.error!);
    opening.onsuccess = () => {
      try {
        const transaction = opening.result.transaction(STORE, 'readwrite');
        const result = work(transaction.objectStore(STORE));
        transaction.oncomplete = () => {
          silent = false;
          resolve(result());
        };
        transaction.onabort = () => reject(transaction.error!);
      } catch (error) {
        reject(new Error('Storage refused the change.', { cause: error }));
      } finally {
        // It closes once the transaction is over, so that it never blocks another tab's upgrade.
        opening.result.close();
      }
    };
  }).finally(() => clearTimeout(timer));
}

/** The records that this release understands, oldest first. Expired ones are deleted, and newer formats left alone. */
export async function readRecords(): Promise<ResumeRecord[]> {
  const live: ResumeRecord[] = [];
  for (let range: IDBKeyRange | undefined; ;) {
    const page = await transact((store) => {
      const reading = store.getAll(range, RECORDS_AT_ONCE) as IDBRequest<ResumeRecord[]>;
      reading.onsuccess = () => {
        for (const record of reading.result) {
          if (record.version !== FORMAT_VERSION) continue;
          if (record.expiresAt > Date.now()) live.push(record);
          else store.delete(record.id);
        }
      };
      return () => reading.result;
    });
    if (page.length < RECORDS_AT_ONCE) return live.sort((a, b) => a.addedAt - b.addedAt);
    range = IDBKeyRange.lowerBound(page.at(-1)!.id, true);
  }
}

/** Writes the records, and deletes the ids that have none. */
export function writeRecords(changes: Iterable<[id: string, record: ResumeRecord | undefined]>): Promise<void> {
  return transact((store) => {
    for (const [id, record] of changes) {
      if (record) store.put(record);
      else store.delete(id);
    }
    return () => {};
  });
}

export type Amendment = [seen: ResumeRecord, change: Partial<ResumeRecord>];

/** Changes each record, unless it has changed hands since it was seen. Gives the records as they are now. */
export function amendRecords(amendments: Amendment[]): Promise<(ResumeRecord | undefined)[]> {
  return transact((store) => {
    const records: (ResumeRecord | undefined)[] = [];
    amendments.forEach(([seen, change], index) => {
      const reading = store.get(seen.id) as IDBRequest<ResumeRecord | undefined>;
      reading.onsuccess = () => {
        const record = (records[index] = reading.result);
        if (record?.owner === seen.owner) store.put(Object.assign(record, change));
      };
    });
    return () => records;
  });
}
