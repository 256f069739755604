import type { Encoding } from '../../body/encode.js';
import { configError, type TransferError } from '../../transfer/errors.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Transfer } from '../../transfer/transfer.js';
import type { Transport } from '../../transfer/transport.js';
import { refuseCompression } from '../http/encoded-request.js';
import { requestUrl } from '../http/request-url.js';
import { sendRequest } from '../http/send-request.js';
import { isAutomaticRetry, withFreshStart } from '../resumable/fresh-start.js';
import { withSmallerChunks } from '../resumable/smaller-chunks.js';
import { tusChecksum } from './checksum.js';
import { sendConcatenated, shouldConcatenate } from './concatenation.js';
import { hasOtherFields, tusMetadata } from './metadata.js';
import {
  createTusUpload,
  expiryOf,
  findUpload,
  terminate,
  tusChunkBytes,
  type TusAttempt,
  type TusCheckpoint,
  type TusPosition,
} from './requests.js';
import { sendSpan } from './span.js';

/** How the server last turned down each transfer's upload. */
const refusals = new WeakMap<Transfer, number>();
/** Which transfer each of the application's upload URLs was given to. */
const readyUrls = new Map<string, string>();

/** The tus 1.0 protocol, with creation, termination, expiration, deferred length and concatenation. */
export const tus: Transport<TusCheckpoint> = {
  send: withFreshStart(async (attempt: TusAttempt) => {
    const { upload, options } = attempt;
    refuseCompression(attempt, 'tus');
    let asked: Promise<TransferResponse> | undefined;
    const capabilities = (): Promise<TransferResponse> => (asked ??= askCapabilities(attempt));
    const encoding = await tusChecksum(attempt, capabilities);
    attempt.wrapBody(() => ({ survivesCut: Boolean(upload.file) && !options.chunkSize }));
    try {
      const inParts = !options.uploadUrl && (await shouldConcatenate(attempt, capabilities));
      const send = inParts ? sendConcatenated : sendInOne;
      return await withSmallerChunks(attempt, tusChunkBytes(attempt), (chunkBytes) =>
        send(attempt, encoding, chunkBytes),
      );
    } catch (error) {
      refusals.set(upload, (error as TransferError).status ?? 0);
      throw error;
    }
  }),

  canStream: () => true,

  discard: terminate,
};

async function askCapabilities(attempt: TusAttempt): Promise<TransferResponse> {
  const { options, upload } = attempt;
  const ready = options.endpoint ? undefined : await attempt.ask('uploadUrl', options.uploadUrl, upload);
  return sendRequest(attempt, {
    method: 'OPTIONS',
    url: ready ?? (await attempt.endpoint()),
    // A passing fault must not be taken for a server without extensions.
    check: ({ status }) => (status < 500 && status !== 429) || status === 501 || undefined,
  });
}

async function sendInOne(attempt: TusAttempt, encoding: Encoding, chunkBytes: number): Promise<TransferResponse> {
  const position = (await findEarlier(attempt)) ?? (await findReady(attempt)) ?? (await create(attempt));
  const { url, home } = position.upload;
  let checkpoint: TusCheckpoint = { url, home, expiresAt: position.upload.expiresAt };
  attempt.confirm(position.offset);
  attempt.save(checkpoint);
  const response = await sendSpan(attempt, checkpoint, {
    ...position,
    start: 0,
    length: null,
    encoding,
    chunkBytes,
    saved: (reply) => attempt.save((checkpoint = { ...checkpoint, expiresAt: expiryOf(reply) })),
    refusedAtEnd: () => attempt.save({ ...checkpoint, refused: true }),
  });
  return { ...(response ?? position.response), reference: url };
}

/** Where the server stands with the upload of an earlier attempt, unless that cannot be continued. */
async function findEarlier(attempt: TusAttempt): Promise<TusPosition | undefined> {
  const { checkpoint, upload } = attempt;
  if (!checkpoint) return;
  // Retry by hand must not run into the same wall for ever.
  const lastRefusal = isAutomaticRetry(attempt) ? undefined : refusals.get(upload);
  if (lastRefusal === 409 || lastRefusal === 423) return void attempt.abandon();
  let position;
  try {
    position = await findUpload(attempt, checkpoint, upload.size);
  } catch (error) {
    const { status } = error as TransferError;
    // By the protocol, 403 may mean that it is gone. The checkpoint stays until another upload has been created.
    if (status === 403 || (status && lastRefusal)) return;
    throw error;
  }
  const elsewhere = position && attempt.content.fieldsUnknown && (await hasOtherFields(attempt, position.response));
  // The server has every byte, but its own last word on them was an error.
  const unfinished = checkpoint.refused && position?.offset === upload.size;
  if (position && !elsewhere && !unfinished) return position;
  if (unfinished) attempt.abandon();
  else attempt.save(undefined);
}

/** The upload that the application has created itself, if it has. */
async function findReady(attempt: TusAttempt): Promise<TusPosition | undefined> {
  const { options, upload } = attempt;
  const given = await attempt.ask('uploadUrl', options.uploadUrl, upload);
  if (!given) return;
  const { href: url, origin } = requestUrl(attempt, String(given));
  if ((readyUrls.get(url) ?? upload.id) !== upload.id)
    throw configError('"upload-url" was already used for another file.');
  readyUrls.set(url, upload.id);
  const home = options.endpoint ? requestUrl(attempt, await attempt.endpoint()).origin : origin;
  const position = await findUpload(attempt, { url, home }, upload.size);
  // Nothing says that bytes which are already there are this file's, or that the server accepted them.
  if (!position || (position.offset && position.offset === upload.size)) {
    throw configError('"upload-url" is not an unfinished upload of this size.');
  }
  return position;
}

async function create(attempt: TusAttempt): Promise<TusPosition> {
  const { size } = attempt.upload;
  const position = await createTusUpload(attempt, {
    ...(size === null ? { 'Upload-Defer-Length': 1 } : { 'Upload-Length': size }),
    'Upload-Metadata': await tusMetadata(attempt),
  });
  attempt.save(undefined);
  return position;
}
