import type { Fingerprint } from './fingerprint.js';

export const FORMAT_VERSION = 1;

/**
 * What is kept of one unfinished upload. Every later release must open it: change its shape, or that of a built-in
 * transport's checkpoint, only with a new version and a migration.
 */
export interface ResumeRecord {
  version: typeof FORMAT_VERSION;
  id: string;
  /** Which uploader it belongs to: queue name, protocol, and endpoint without query. */
  place: string;
  /** The page that drives it, for as long as that page is open. */
  owner: string;
  /** Milliseconds since 1970. */
  addedAt: number;
  expiresAt: number;
  name: string;
  path: string;
  type: string;
  size: number;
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
export function readRecords(): Promise<ResumeRecord[]> {
  return transact((store) => {
    const live: ResumeRecord[] = [];
    const reading = store.getAll() as IDBRequest<ResumeRecord[]>;
    reading.onsuccess = () => {
      for (const record of reading.result) {
        if (record.version !== FORMAT_VERSION) continue;
        if (record.expiresAt > Date.now()) live.push(record);
        else store.delete(record.id);
      }
    };
    return () => live.sort((a, b) => a.addedAt - b.addedAt);
  });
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

/** Makes `owner` the record's owner, unless it has changed hands since it was read. Gives the record as it is now. */
export function claimRecord(seen: ResumeRecord, owner: string): Promise<ResumeRecord | undefined> {
  return transact((store) => {
    let record: ResumeRecord | undefined;
    const reading = store.get(seen.id) as IDBRequest<ResumeRecord | undefined>;
    reading.onsuccess = () => {
      record = reading.result;
      if (record?.owner === seen.owner) store.put((record = { ...record, owner }));
    };
    return () => record;
  });
}
