import type { ResumeRecord } from '../../../src/persistence/record-store.js';

/** Goes to IndexedDB directly, with the stored format's names spelled out, so that renaming one fails the tests. */
function withStore<Result>(work: (store: IDBObjectStore) => IDBRequest<Result> | void): Promise<Result> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open('upload-progress');
    opening.onupgradeneeded = () => opening.result.createObjectStore('uploads', { keyPath: 'id' });
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction('uploads', 'readwrite');
      const request = work(transaction.objectStore('uploads'));
      transaction.oncomplete = () => resolve(request?.result as Result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

export const storedRecords = () => withStore<ResumeRecord[]>((store) => store.getAll());
export const storeRecords = (records: object[]) => withStore((store) => records.forEach((record) => store.put(record)));
export const clearRecords = () => withStore((store) => store.clear());
