import { filesOf, type Handover } from './handover.js';

// A reply's page has a new window. Firefox gives that none of the old one's objects, and no browser does after Back.

const DATABASE = 'upload-progress-forms';
const STORE = 'handovers';
const FORMAT_VERSION = 1;
/** The files are read and copied, and the reply waits for that. */
const MOST_BYTES = 100e6;
const KEEP_MS = 3_600_000;
/** Some browsers never answer when storage is blocked. */
const PATIENCE_MS = 5000;
const LARGE_COPY_MS = 30_000;

interface StoredHandover {
  version: typeof FORMAT_VERSION;
  /** That of the history entry which it is for. */
  id: string;
  /** Milliseconds since 1970. */
  expiresAt: number;
  /** Without its files, where `files` has them. */
  handover: Handover;
  /** As bytes, because WebKit stores no `File` in a private window, and loses one that outlives its record. */
  files?: (FilePropertyBag & { name: string; bytes: ArrayBuffer })[];
}

/** Runs `work` in a transaction that also deletes what has expired. Without storage, the result is `undefined`. */
function transact(work: (store: IDBObjectStore) => IDBRequest | void, patienceMs = PATIENCE_MS): Promise<unknown> {
  return new Promise((resolve, reject) => {
    setTimeout(reject, patienceMs);
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = () =>
      opening.result.createObjectStore(STORE, { keyPath: 'id' }).createIndex('expiresAt', 'expiresAt');
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(STORE, 'readwrite');
      const store = transaction.objectStore(STORE);
      const expired = store.index('expiresAt').getAllKeys(IDBKeyRange.upperBound(Date.now()));
      let request: IDBRequest | void;
      expired.onsuccess = () => {
        for (const id of expired.result) store.delete(id);
        request = work(store);
      };
      transaction.oncomplete = () => resolve(request?.result);
      transaction.onabort = reject;
      opening.result.close();
    };
  }).catch(() => undefined);
}

/** With `anySize`, large files are left to the browser to copy. */
export async function storeHandover(id: string, handover: Handover, anySize: boolean): Promise<void> {
  const whole: StoredHandover = { version: FORMAT_VERSION, id, expiresAt: Date.now() + KEEP_MS, handover };
  const given = handover.choices.flatMap(filesOf).map(({ file }) => file);
  if (given.reduce((bytes, { size }) => bytes + size, 0) > MOST_BYTES) {
    if (anySize) await transact((store) => store.put(whole), LARGE_COPY_MS);
    return;
  }
  const read = async (file: File): Promise<NonNullable<StoredHandover['files']>[number]> => {
    const { name, type, lastModified } = file;
    return { name, type, lastModified, bytes: await file.arrayBuffer() };
  };
  const files = await Promise.all(given.map(read)).catch(() => undefined);
  if (!files) return;
  const record = { ...whole, handover: structuredClone(handover), files };
  for (const chosen of record.handover.choices.flatMap(filesOf)) Reflect.deleteProperty(chosen, 'file');
  await transact((store) => store.put(record));
}

/** Gives a handover once, and deletes it. */
export async function takeHandover(id: string): Promise<Handover | undefined> {
  const record = (await transact((store) => store.get(id))) as StoredHandover | undefined;
  void dropHandover(id);
  if (record?.version !== FORMAT_VERSION) return;
  record.handover.choices.flatMap(filesOf).forEach((chosen, index) => {
    const facts = record.files?.[index];
    if (facts) chosen.file = new File([facts.bytes], facts.name, facts);
  });
  return record.handover;
}

export async function dropHandover(id: string): Promise<void> {
  await transact((store) => store.delete(id));
}

/** Deletes the copies that no page came for. */
export async function dropExpiredHandovers(): Promise<void> {
  const databases = await (async () => indexedDB.databases())().catch(() => []);
  if (databases.some(({ name }) => name === DATABASE)) await transact(() => {});
}
