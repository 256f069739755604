import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { TransferError } from '../../transfer/errors.js';
import type { S3Part, S3Upload } from '../../transfer/options/s3-options.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { ResolvedOptions, Transport } from '../../transfer/transport.js';
import { refuseCompression } from '../http/encoded-request.js';
import { hiddenHeaderError, lostUploadError } from '../replies/protocol-error.js';
import { replyError } from '../replies/reply-error.js';
import { createUpload } from '../resumable/creation.js';
import { withFreshStart } from '../resumable/fresh-start.js';
import { sendInParallel } from '../resumable/parallel.js';
import { bucketError, keyIn, sendToBucket } from './bucket.js';
import { checksumOf, withChecksum } from './checksum.js';
import { Signer } from './signer.js';

const MEBIBYTE = 2 ** 20;
const PART_BYTES = 8 * MEBIBYTE;
const LEAST_PART_BYTES = 5 * MEBIBYTE;
const MOST_PART_BYTES = 5 * 1024 * MEBIBYTE;
const MOST_PARTS = 10_000;
/** No lifecycle rule removes an upload this soon, so one that vanished this soon after a Complete was completed. */
const COMPLETION_MS = 60 * 60_000;

interface Checkpoint {
  target: S3Upload;
  /** Fixed for the upload, because R2 needs all parts but the last to be equal. */
  partBytes: number;
  parts: S3Part[];
  /** When a Complete was sent whose outcome is unknown, in milliseconds since 1970. */
  completingAt?: number;
}

type S3Attempt = RunningAttempt<Checkpoint>;

/** Straight to the bucket: one signed request for a file of up to one part, and multipart above that. */
export const s3: Transport<Checkpoint> = {
  send: withFreshStart(async (attempt: S3Attempt) => {
    const { options, upload } = attempt;
    refuseCompression(attempt, 's3');
    const signer = new Signer(attempt);
    const wanted = Math.max(
      options.chunkSize ?? PART_BYTES,
      LEAST_PART_BYTES,
      Math.ceil((upload.size ?? 0) / MOST_PARTS),
    );
    const partBytes = Math.min(wanted, MOST_PART_BYTES);
    attempt.prepare();
    if (!attempt.checkpoint && !hasMultipart(options)) return sendWhole(attempt, signer, attempt.body);
    // A stream may turn out to fit into one request.
    const start = attempt.checkpoint || upload.file ? undefined : await attempt.read(0, partBytes);
    if (!attempt.checkpoint && (upload.size ?? Infinity) <= partBytes)
      return sendWhole(attempt, signer, start ?? attempt.body);
    try {
      const checkpoint = attempt.checkpoint
        ? await catchUp(attempt, signer, attempt.checkpoint)
        : await createUpload(
            attempt,
            async (detached) => ({
              target: await new Signer(detached).create(await checksumOf(attempt)),
              partBytes,
              parts: [],
            }),
            s3,
          );
      attempt.save(checkpoint);
      if (!checkpoint.completingAt) await sendParts(attempt, signer, checkpoint);
      return await complete(attempt, signer, checkpoint);
    } catch (error) {
      if (!isGone(error)) throw error;
      attempt.save(undefined);
      throw lostUploadError((error as TransferError).response);
    }
  }),

  canStream: hasMultipart,

  discard: (attempt: S3Attempt, { target }) => new Signer(attempt).abort(target),
};

/** With nothing but `signUpload`, a file of any size goes in one request. */
function hasMultipart({ endpoint, s3: own }: ResolvedOptions): boolean {
  return Boolean(endpoint ?? own?.createMultipart);
}

function isGone(error: unknown): boolean {
  const { message, response, cause } = error as TransferError;
  const thrown = cause as (Error & { response?: { data?: unknown } }) | undefined;
  return /NoSuchUpload|upload does not exist/i.test(
    `${message} ${response?.text} ${thrown?.name} ${JSON.stringify(thrown?.response?.data)}`,
  );
}

async function sendWhole(attempt: S3Attempt, signer: Signer, content: Blob): Promise<TransferResponse> {
  const checksum = await checksumOf(attempt, content);
  const [signed] = await withChecksum(attempt, await signer.signUpload(checksum), content, checksum);
  const response = await sendToBucket(attempt, signed, content, attempt.upload.type);
  const key = signed.key ?? signed.fields?.key?.replace('${filename}', () => attempt.upload.name);
  return { ...response, reference: key ?? keyIn(signed.url) };
}

function bytesOfPart({ upload }: S3Attempt, { partBytes }: Checkpoint, partNumber: number): number {
  return Math.min(partBytes, (upload.size ?? Infinity) - (partNumber - 1) * partBytes);
}

/** Takes the bucket's word for which parts it has, and the checkpoint's where the route is missing or hides why it failed. */
async function catchUp(attempt: S3Attempt, signer: Signer, checkpoint: Checkpoint): Promise<Checkpoint> {
  if (checkpoint.completingAt) return checkpoint;
  const listed = await signer.listParts(checkpoint.target).catch((error: TransferError) => {
    if (isGone(error) || ![404, 405, 500, 501].includes(error.status!)) throw error;
  });
  const saved = new Map(checkpoint.parts.map((part) => [part.PartNumber, part]));
  const parts = (listed ?? checkpoint.parts)
    .map((part) => ({ ...part, PartNumber: Number(part.PartNumber) }))
    .filter(
      ({ PartNumber, Size }) => Size === undefined || Number(Size) === bytesOfPart(attempt, checkpoint, PartNumber),
    )
    .map(({ PartNumber, ETag, ChecksumSHA256, ChecksumSHA1 }) => ({
      ...saved.get(PartNumber),
      ...(ChecksumSHA256 && { ChecksumSHA256 }),
      ...(ChecksumSHA1 && { ChecksumSHA1 }),
      PartNumber,
      ETag,
    }));
  attempt.confirm(parts.reduce((bytes, { PartNumber }) => bytes + bytesOfPart(attempt, checkpoint, PartNumber), 0));
  return { ...checkpoint, parts };
}

/** Sends the missing parts, as many at once as the queue has slots to spare. */
async function sendParts(attempt: S3Attempt, signer: Signer, checkpoint: Checkpoint): Promise<void> {
  const { target, partBytes, parts } = checkpoint;
  const sendPart = async (PartNumber: number, content: Blob): Promise<void> => {
    const checksum = await checksumOf(attempt, content);
    const put = { ...(await signer.signPart(target, PartNumber, checksum)), method: 'PUT' };
    const [signed, digest] = await withChecksum(attempt, put, content, checksum);
    const response = await sendToBucket(attempt, signed, content);
    const ETag = response.headers.etag;
    if (!ETag) throw hiddenHeaderError('ETag', response, 'ExposeHeaders of the bucket’s CORS rule');
    parts.push({ PartNumber, ETag, ...digest });
    attempt.save(checkpoint);
  };
  const stored = new Set(parts.map(({ PartNumber }) => PartNumber));
  let number = 0;
  await sendInParallel(attempt, { most: attempt.options.parallelChunks ?? Infinity }, async () => {
    do number++;
    while (stored.has(number));
    if ((number - 1) * partBytes >= (attempt.upload.size ?? Infinity)) return;
    if (number > MOST_PARTS)
      throw new TransferError('too-large', 'errorTooLarge', { values: { size: MOST_PARTS * partBytes } });
    const partNumber = number;
    const content = await attempt.read((number - 1) * partBytes, partBytes);
    return () => sendPart(partNumber, content);
  });
}

async function complete(attempt: S3Attempt, signer: Signer, checkpoint: Checkpoint): Promise<TransferResponse> {
  const { target, parts, completingAt } = checkpoint;
  const success = (body: unknown): TransferResponse => ({
    status: 200,
    headers: {},
    ...signer.response,
    body,
    reference: target.key,
  });
  attempt.save({ ...checkpoint, completingAt: completingAt ?? Date.now() });
  signer.response = undefined;
  let body;
  try {
    body = await signer.complete(
      target,
      parts.toSorted((a, b) => a.PartNumber - b.PartNumber),
    );
  } catch (error) {
    // The reply to the earlier Complete was lost, and the upload is gone because that one worked.
    if (isGone(error) && Date.now() - completingAt! < COMPLETION_MS) return success({});
    const { status = Infinity } = error as TransferError;
    if (status < 500) attempt.save({ ...checkpoint, completingAt });
    // A bare 500 may hide that the bucket has dropped the upload. Sending a part again gets the bucket's own word.
    if (status === 500) attempt.save({ ...checkpoint, parts: parts.slice(0, -1), completingAt: undefined });
    throw error;
  }
  // S3 sends its 200 before it starts, so a failure can only be told in the body.
  const inXml = typeof body === 'string' && body.includes('<Error>');
  if (!inXml && !(body as { error?: unknown } | null)?.error) return success(body);
  attempt.save({ ...checkpoint, completingAt: undefined });
  const response = success(body);
  throw Object.assign(inXml ? bucketError({ ...response, text: body as string }) : replyError(response), {
    retryable: true,
  });
}
