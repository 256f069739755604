import type { Encoding } from '../../body/encode.js';
import type { TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import { GONE, lostUploadError } from '../replies/protocol-error.js';
import { isAutomaticRetry } from '../resumable/fresh-start.js';
import { chunksAtOnce, sendInParallel } from '../resumable/parallel.js';
import { tusMetadata } from './metadata.js';
import {
  createTusUpload,
  findUpload,
  tusChunkBytes,
  type TusAttempt,
  type TusCheckpoint,
  type TusUpload,
} from './requests.js';
import { sendSpan } from './span.js';

/** The final request names every part in one header, and servers take about 8 kB of those. */
const MOST_PARTS = 48;
/** Parts go in order, and `persist` must read up to the start of each. This keeps that short. */
const PART_BYTES = 256e6;

/**
 * The offset of each part that has had no request since the server told it. An automatic retry asks only about the others:
 * on a bad link, a question for every part would seldom get all of its answers at once.
 */
const toldOffsets = new WeakMap<TusUpload, number>();

/** Whether to send the file as several partial uploads at once. */
export async function shouldConcatenate(
  attempt: TusAttempt,
  capabilities: () => Promise<TransferResponse>,
): Promise<boolean> {
  const { checkpoint, upload } = attempt;
  if (checkpoint) return Boolean(checkpoint.parts);
  if (chunksAtOnce(attempt) < 2 || upload.size! <= tusChunkBytes(attempt)) return false;
  return /\bconcatenation(?!-)/.test((await capabilities()).headers['tus-extension'] ?? '');
}

/** Sends the file as partial uploads, side by side, and has the server join them. */
export async function sendConcatenated(
  attempt: TusAttempt,
  encoding: Encoding,
  chunkBytes: number,
): Promise<TransferResponse> {
  const size = attempt.upload.size!;
  const most = chunksAtOnce(attempt);
  const count = Math.min(
    MOST_PARTS,
    most * Math.ceil(size / (most * PART_BYTES)),
    Math.ceil(size / tusChunkBytes(attempt)),
  );
  const fresh = (): TusCheckpoint => ({ url: '', home: '', parts: [], partBytes: Math.ceil(size / count) });
  const checkpoint = attempt.checkpoint ?? fresh();
  const { parts, partBytes } = checkpoint as Required<TusCheckpoint>;
  const spans = Array.from({ length: Math.ceil(size / partBytes) }, (_, index) => {
    const start = index * partBytes;
    return { start, length: Math.min(partBytes, size - start), offset: 0 };
  });
  const save = (): void => attempt.save(checkpoint);

  const questions = spans.map(async (span, index) => {
    const part = parts[index];
    const told = part && isAutomaticRetry(attempt) ? toldOffsets.get(part) : undefined;
    const offset = told ?? (part ? (await findUpload(attempt, part, span.length))?.offset : undefined);
    if (offset === undefined) parts[index] = null;
    else toldOffsets.set(part!, (span.offset = offset));
  });
  // One that fails must not cut off the answers to the others.
  await Promise.allSettled(questions);
  await Promise.all(questions);
  attempt.confirm(spans.reduce((bytes, { offset }) => bytes + offset, 0));
  // Lets `persist` check the furthest byte that the server has.
  const furthest = spans.findLast(({ offset }) => offset);
  if (furthest) await attempt.read(furthest.start + furthest.offset, 0);

  const waiting = [...spans.entries()]
    .filter(([index, { offset, length }]) => offset < length || !parts[index])
    .values();
  await sendInParallel(attempt, { most, staggered: true }, () => {
    const [index, span] = waiting.next().value ?? [];
    if (!span) return;
    return async () => {
      const headers = { 'Upload-Concat': 'partial', 'Upload-Length': span.length };
      const part = (parts[index!] ??= (await createTusUpload(attempt, headers)).upload);
      save();
      toldOffsets.delete(part);
      await sendSpan(attempt, part, { ...span, encoding, chunkBytes, saved: save });
      toldOffsets.set(part, span.length);
    };
  });

  const urls = parts.map((part) => part!.url).join(' ');
  const headers = { 'Upload-Concat': `final;${urls}`, 'Upload-Metadata': await tusMetadata(attempt) };
  const { upload, response } = await createTusUpload(attempt, headers).catch((error: TransferError) => {
    // A server may remove the parts once it has joined them, so after a lost reply they can be gone.
    if (!GONE.includes(error.status!)) throw error;
    attempt.save(undefined);
    throw lostUploadError(error.response);
  });
  return { ...response, reference: upload.url };
}
