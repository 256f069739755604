import { extend } from './fingerprint.js';
import type { ResumeRecord } from './record-store.js';

/** How far the fingerprint is kept ahead of what is sent, so that sending need not wait for it. */
const AHEAD_BYTES = 64 * 2 ** 20;

/** Gives the function that resolves once the stored fingerprint covers the file up to `end`. */
export function coverage(
  file: Blob,
  record: ResumeRecord,
  signal: AbortSignal,
  write: () => Promise<void> | false,
): (end: number) => Promise<void> {
  let recordedBytes = record.fingerprint.bytes;
  let covering = Promise.resolve();
  const cover = (end: number): Promise<void> =>
    (covering = covering.then(async () => {
      if (record.fingerprint.bytes >= Math.min(end, file.size)) return;
      record.fingerprint = await extend(file, record.fingerprint, end, () => signal.throwIfAborted());
      await write();
      recordedBytes = record.fingerprint.bytes;
    }));
  return async (end) => {
    if (recordedBytes < Math.min(end, file.size)) await cover(end);
    if (recordedBytes < end + AHEAD_BYTES / 2) cover(end + AHEAD_BYTES).catch(() => {});
  };
}
