import { writeRecords } from './record-store.js';

/** The number is the version of the format: a JSON list of record ids. */
const KEY = 'upload-progress erased 1';

/** Records that are to be erased, and may still be in storage. */
const pending = new Set<string>();

function read(): string[] {
  try {
    const ids: unknown = JSON.parse(localStorage.getItem(KEY) ?? '[]');
    return Array.isArray(ids) ? (ids as string[]) : [];
  } catch {
    return [];
  }
}

function write(ids: string[]): void {
  try {
    if (ids.length) localStorage.setItem(KEY, JSON.stringify(ids));
    else localStorage.removeItem(KEY);
  } catch {
    // At worst, a finished file is listed once more.
  }
}

function leaveTombstones(): void {
  write([...read(), ...pending]);
}

/**
 * A page may close before IndexedDB has erased a record, as when a form is sent the moment its last file is done.
 * Local storage is synchronous, so the id is left there, for the next page.
 */
export async function whileErasing(id: string, erasure: Promise<unknown>): Promise<void> {
  if (!pending.size) globalThis.addEventListener?.('pagehide', leaveTombstones);
  pending.add(id);
  await erasure;
  pending.delete(id);
  if (!pending.size) globalThis.removeEventListener?.('pagehide', leaveTombstones);
}

/** Erases what closed pages could not, and gives the ids. */
export async function buryTombstones(): Promise<Set<string>> {
  const ids = new Set(read());
  if (ids.size) {
    await writeRecords([...ids].map((id) => [id, undefined]));
    write(read().filter((id) => !ids.has(id)));
  }
  return ids;
}
