import { memoize } from '../platform/memoize.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import { atRest, NO_BYTES } from '../transfer/byte-counts.js';
import { toTransferError, TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { destinationOf } from '../transfer/options/destination.js';
import { extend, NOTHING } from './fingerprint.js';
import { asPicked, digestOfName, fileKey, placeOf } from './identity.js';
import { adopt, orphansOfFile } from './orphans.js';
import type { ResumeRecord } from './record-store.js';
import type { Recorder } from './recorder.js';
import { holderOf, type RestoredRows } from './restored-rows.js';

/** What a takeover needs of its queue. */
export interface TakeoverHost {
  readonly queueName: string;
  readonly rows: RestoredRows;
  readonly recorder: Pick<Recorder, 'inherit' | 'erase'>;
  pagePathOf(transfer: ManagedTransfer): string;
}

/**
 * The one test of identity. However a file came back, it continues an earlier page's upload only if it has the same
 * destination, path and size, and then the same bytes. Resolves with how many bytes were compared, if it continues one.
 */
export async function takeOver(attempt: RunningAttempt, host: TakeoverHost): Promise<number | undefined> {
  const { upload, options, signal } = attempt;
  const { rows } = host;
  const hasSameBytes = memoize((record: ResumeRecord) => compareBytes(attempt, record));
  const seen = await findRecord(attempt, host, hasSameBytes);
  signal.throwIfAborted();
  const lead = rows.leadOf(upload);
  if (!seen || !lead) return;

  const record = await (lead.adoption ??= adopt(seen).catch(() => 'gone' as const));
  signal.throwIfAborted();
  if (typeof record === 'string') {
    lead.adoption = undefined;
    upload.count(NO_BYTES);
    // Another tab has this upload, or has finished it. Nobody here chose the file, so drop the row that we restored.
    if (lead.reopened) rows.withdraw(upload);
    signal.throwIfAborted();
    if (record === 'taken') throw new TransferError('config', 'errorOtherTab');
    return void rows.unlink(upload);
  }

  // Another tab may have sent more, and closed, since the record was read.
  const same = await hasSameBytes(record.fingerprint.digest === seen.fingerprint.digest ? seen : record);
  signal.throwIfAborted();
  const { checkpoint } = record;
  rows.unlink(upload);
  host.recorder.inherit(upload, record);
  upload.save(checkpoint === undefined ? undefined : { checkpoint, options, destination: attempt.destination });
  if (same) {
    upload.count(atRest(record.stored));
    return record.fingerprint.bytes;
  }
  attempt.abandon();
  host.recorder.erase(upload);
}

/** Links the transfer to the record that has its bytes, if there is one. Otherwise it stays with its row's. */
async function findRecord(
  attempt: RunningAttempt,
  host: TakeoverHost,
  hasSameBytes: (record: ResumeRecord) => Promise<boolean>,
): Promise<ResumeRecord | undefined> {
  const { upload, options, signal } = attempt;
  const { rows } = host;
  const goesHere = async ({ destination, place }: ResumeRecord): Promise<boolean> =>
    destination
      ? destination === (await digestOfName(destinationOf(options, upload.ownFields, host.pagePathOf(upload))))
      : place === placeOf(host.queueName, options);

  let own = rows.leadOf(upload)?.record;
  if (own && !(await goesHere(own))) {
    signal.throwIfAborted();
    rows.unlink(upload);
    upload.count(NO_BYTES);
    own = undefined;
  }
  if (own && (await hasSameBytes(own))) return own;

  // A row that has its file keeps its record.
  const isFree = (record: ResumeRecord): boolean => !holderOf(record)?.row.file;
  for (const record of orphansOfFile(fileKey(asPicked(upload)))) {
    if (!isFree(record) || !(await goesHere(record)) || !(await hasSameBytes(record)) || !isFree(record)) continue;
    signal.throwIfAborted();
    const other = holderOf(record);
    rows.link(upload, { record, options });
    // Two files of one path and size, and this one was given to the other's row: the rows swap records.
    if (own && other?.row.owner === upload.owner) other.rows.link(other.row, { record: own, options });
    else other?.rows.withdraw(other.row);
    return record;
  }
  return own;
}

/** Compares the file with every byte that may have been sent. */
async function compareBytes(attempt: RunningAttempt, { fingerprint, sentAs }: ResumeRecord): Promise<boolean> {
  const { upload, signal } = attempt;
  if (sentAs && (sentAs.name !== upload.name || sentAs.size !== upload.size)) return false;
  try {
    const { digest } = await extend(upload.file!, NOTHING, fingerprint.bytes, (bytes) => {
      signal.throwIfAborted();
      attempt.prepare(Math.min(100, (100 * bytes) / fingerprint.bytes));
    });
    return digest === fingerprint.digest;
  } catch (error) {
    if (signal.aborted || toTransferError(error, '').code === 'unreadable') throw error;
    return false;
  }
}
