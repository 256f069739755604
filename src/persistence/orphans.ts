import { MultiMap } from '../platform/multi-map.js';
import { forEachInSlices } from '../platform/next-task.js';
import { fileKey, serverName } from './identity.js';
import { announce, isOpen, thisPage } from './open-pages.js';
import { amendRecords, readRecords, RECORDS_AT_ONCE, type Amendment, type ResumeRecord } from './record-store.js';
import { buryTombstones } from './tombstones.js';

/** The records whose pages have closed, oldest first. All uploaders of this page share them. */
const records = new Map<string, ResumeRecord>();
const byFile = new MultiMap<string, ResumeRecord>();
const byServerName = new MultiMap<string, ResumeRecord>();
/** Those that this page has made its own. A read that began earlier must not bring them back. */
const adopted = new Set<string>();
let reading: Promise<void> | undefined;

function nameOnServer({ name, sentAs, checkpoint }: ResumeRecord): string {
  return serverName(sentAs?.name ?? name, checkpoint) ?? '';
}

function add(record: ResumeRecord): void {
  if (adopted.has(record.id)) return;
  records.set(record.id, record);
  byFile.add(fileKey(record), record);
  if (nameOnServer(record)) byServerName.add(nameOnServer(record), record);
}

function drop({ id }: ResumeRecord): void {
  const record = records.get(id);
  if (!record) return;
  records.delete(id);
  byFile.delete(fileKey(record), record);
  byServerName.delete(nameOnServer(record), record);
}

async function read(): Promise<void> {
  await buryTombstones();
  const stored = await readRecords();
  const closed = new Set(stored.map(({ owner }) => owner));
  await Promise.all([...closed].map(async (page) => (await isOpen(page)) && closed.delete(page)));
  await forEachInSlices([...records.values()], drop);
  await forEachInSlices(stored, (record) => closed.has(record.owner) && add(record));
}

/** Reads the orphans afresh. Without storage there are none. */
export async function readOrphans(): Promise<ResumeRecord[]> {
  await (reading ??= read()
    .catch(() => {})
    .finally(() => (reading = undefined)));
  return [...records.values()];
}

export function orphansOfFile(key: string): Iterable<ResumeRecord> {
  return byFile.get(key);
}

/** Takes the progress from the orphans that the server knows by this name, and gives them. */
export function resetNamesakes(name: string): ResumeRecord[] {
  const namesakes = [...byServerName.get(name)];
  const change = { stored: 0, checkpoint: undefined };
  for (const record of namesakes) {
    byServerName.delete(name, record);
    amend(Object.assign(record, change), change).catch(() => {});
  }
  return namesakes;
}

/** Makes an orphan this page's own, unless another tab has it now, or has finished or cancelled it. */
export async function adopt(seen: ResumeRecord): Promise<ResumeRecord | 'taken' | 'gone'> {
  await announce();
  const record = await amend(seen, { owner: thisPage });
  if (record && record.owner !== thisPage) return (await isOpen(record.owner)) ? 'taken' : adopt(record);
  drop(seen);
  adopted.add(seen.id);
  return record ?? 'gone';
}

let group: { amendments: Amendment[]; result: Promise<(ResumeRecord | undefined)[]> } | undefined;
let lastResult: Promise<unknown> = Promise.resolve();

/** Amendments share transactions, so that cancelling thousands of rows does not open thousands. */
async function amend(...amendment: Amendment): Promise<ResumeRecord | undefined> {
  if (!group || group.amendments.length === RECORDS_AT_ONCE) {
    const amendments: Amendment[] = [];
    const result = lastResult.then(() => {
      if (group?.amendments === amendments) group = undefined;
      return amendRecords(amendments);
    });
    lastResult = result.catch(() => {});
    group = { amendments, result };
  }
  const index = group.amendments.push(amendment) - 1;
  return (await group.result)[index];
}
