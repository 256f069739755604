import type { Job } from './job.js';

const DATABASE = 'upload-progress-background';
/** Some browsers never answer when storage is blocked. */
const PATIENCE_MS = 10_000;

interface Stores {
  jobs: IDBObjectStore;
  /** The pieces of each file's copy, under `[id, index]`. */
  copies: IDBObjectStore;
}

let opening: Promise<IDBDatabase> | undefined;

/** The connection stays open, so that a change which is made just before the page closes still gets through. */
function open(): Promise<IDBDatabase> {
  return (opening ??= new Promise<IDBDatabase>((resolve, reject) => {
    const request = indexedDB.open(DATABASE);
    setTimeout(() => reject(new Error('Storage does not answer.')), PATIENCE_MS);
    request.onupgradeneeded = () => {
      request.result.createObjectStore('jobs', { keyPath: 'id' });
      request.result.createObjectStore('copies');
    };
    request.onerror = () => reject(request.error!);
    request.onsuccess = () => {
      const database = request.result;
      database.onversionchange = database.onclose = () => {
        database.close();
        opening = undefined;
      };
      resolve(database);
    };
  }).catch((error: unknown) => {
    opening = undefined;
    throw error;
  }));
}

/** Runs `work` in one transaction, and resolves once that is committed. */
async function transact(work: (stores: Stores) => void): Promise<void> {
  const transaction = (await open()).transaction(['jobs', 'copies'], 'readwrite');
  work({ jobs: transaction.objectStore('jobs'), copies: transaction.objectStore('copies') });
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error ?? new Error('Storage refused the change.'));
  });
}

/** Lets `visit` change each of these jobs, or else of all, in one transaction. Gives those for which it returned true. */
async function visitJobs(ids: string[] | undefined, visit: (job: Job, stores: Stores) => unknown): Promise<Job[]> {
  const chosen: Job[] = [];
  await transact((stores) => {
    for (const id of ids ?? [undefined]) {
      const reading = stores.jobs.getAll(id) as IDBRequest<Job[]>;
      reading.onsuccess = () => {
        for (const job of reading.result) if (job.version === STORED_VERSION && visit(job, stores)) chosen.push(job);
      };
    }
  });
  return chosen.sort((a, b) => a.facts.addedAt - b.facts.addedAt);
}

/** Its type ties it to the jobs' own. Importing that would add the engine to the sign-out entry. */
const STORED_VERSION: Job['version'] = 1;

function piecesOf(id: string): IDBKeyRange {
  return IDBKeyRange.bound([id, 0], [id, Infinity]);
}

function erase(id: string, { jobs, copies }: Stores): void {
  jobs.delete(id);
  copies.delete(piecesOf(id));
}

export function addJob(job: Job): Promise<void> {
  return transact(({ jobs }) => jobs.put(job));
}

/** The jobs of a queue, oldest first. Expired ones of any queue are deleted, and newer formats are left alone. */
export function readJobs(queue: string): Promise<Job[]> {
  return visitJobs(undefined, (job, stores) =>
    job.expiresAt > Date.now() ? job.queue === queue : erase(job.id, stores),
  );
}

/** Changes a job, and returns false if it has been erased or has changed hands. Unsetting `copy` deletes the copy. */
export async function amendJob({ id, host }: Job, change: Partial<Job>): Promise<boolean> {
  const amended = await visitJobs([id], (job, { jobs, copies }) => {
    if (job.host !== host) return false;
    if ('copy' in change && !change.copy) copies.delete(piecesOf(id));
    return jobs.put({ ...job, ...change });
  });
  return amended.length > 0;
}

/** Gives the jobs of a host that is gone to another. Of several that ask, one gets them. */
export function transferJobs(from: string, to: string, isWanted: (job: Job) => boolean): Promise<Job[]> {
  return visitJobs(undefined, (job, stores) => {
    if (job.host !== from || !isWanted(job)) return false;
    if (job.draft) return erase(job.id, stores);
    if (job.copy === 'partial') {
      stores.copies.delete(piecesOf(job.id));
      job.copy = undefined;
    }
    return stores.jobs.put(Object.assign(job, { host: to }));
  });
}

/** Gives the ids of those outcomes that no page has told yet. Of several pages that ask, one gets each. */
export async function claimOutcomes(ids: string[]): Promise<string[]> {
  const claimed = await visitJobs(ids, (job, { jobs }) => job.outcome && !job.told && jobs.put({ ...job, told: true }));
  return claimed.map(({ id }) => id);
}

export function eraseJob(id: string): Promise<void> {
  return transact((stores) => {
    erase(id, stores);
    // Without this, Chromium drops the transaction of a page that closes straight away.
    stores.jobs.transaction.commit?.();
  });
}

/** Deletes the jobs and copies of every queue and format. */
export function eraseAllJobs(): Promise<void> {
  return transact(({ jobs, copies }) => {
    jobs.clear();
    copies.clear();
  });
}

/** Adds a piece to a job's copy, and returns false if the copy is no longer wanted. */
export async function addPiece(id: string, index: number, piece: Blob | ArrayBuffer, last: boolean): Promise<boolean> {
  const added = await visitJobs([id], (job, { jobs, copies }) => {
    if (job.copy !== 'partial') return false;
    if (last) jobs.put({ ...job, copy: 'whole', draft: false });
    return copies.put(piece, [id, index]);
  });
  return added.length > 0;
}

export async function readPieces(id: string): Promise<(Blob | ArrayBuffer)[]> {
  let reading!: IDBRequest;
  await transact(({ copies }) => (reading = copies.getAll(piecesOf(id))));
  return reading.result as (Blob | ArrayBuffer)[];
}
