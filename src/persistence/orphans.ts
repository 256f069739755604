import { announce, isOpen, thisPage } from './open-pages.js';
import { claimRecord, readRecords, type ResumeRecord } from './record-store.js';

/** Two uploaders of this page may have listed the same record. */
const adopted = new Set<string>();

/** The records of one place whose pages have closed, oldest first. */
export async function readOrphans(place: string): Promise<ResumeRecord[]> {
  const records = (await readRecords()).filter((record) => record.place === place);
  const owners = new Set(records.map(({ owner }) => owner));
  await Promise.all([...owners].map(async (owner) => (await isOpen(owner)) && owners.delete(owner)));
  return records.filter(({ owner }) => owners.has(owner));
}

/** Makes an orphan this page's own, unless another uploader has it now, or has finished or cancelled it. */
export async function adopt(seen: ResumeRecord): Promise<ResumeRecord | 'taken' | 'gone'> {
  await announce();
  const record = await claimRecord(seen, thisPage);
  if (!record) return 'gone';
  if (record.owner === thisPage && !adopted.has(record.id)) {
    adopted.add(record.id);
    return record;
  }
  return (await isOpen(record.owner)) ? 'taken' : adopt(record);
}
