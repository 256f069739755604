import { brokenRule } from '../intake/rules.js';
import { isBlob } from '../platform/class-of.js';
import { plainBody } from '../transfer/attempt/body.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import { configError, TransferError } from '../transfer/errors.js';
import type { TransferResponse } from '../transfer/response.js';
import type { BodyFunction, BodyStream } from '../transfer/source.js';
import type { Transport } from '../transfer/transport.js';
import { ByteReader, sizeError, thrownByProducer } from './byte-reader.js';
import { createHasher, digestOf, toHex } from './digest.js';
import { StreamWindow } from './stream-window.js';
import { toFile } from './whole-body.js';

const GATHER_LIMIT_BYTES = 512e6;
const GATHERED_AT_ONCE_BYTES = 2 ** 20;

/** Sends a body that needs work first or alongside: one that a function makes, or one with a checksum. */
export async function sendPrepared(attempt: RunningAttempt, transport: Transport): Promise<TransferResponse> {
  const { upload, options } = attempt;
  const { checksum, alreadyUploaded } = options;
  if (alreadyUploaded && !checksum) throw configError('"alreadyUploaded" needs "checksum".');
  const window = !upload.file && (await generate(attempt, transport));
  if (window) {
    const response = await transport.send(attempt);
    if (checksum) await window.finish();
    return response;
  }
  if (!checksum) return transport.send(attempt);

  const hash = async (shown: boolean): Promise<void> => {
    upload.notePreparation({ checksum: toHex(await digestOf(attempt, attempt.body, checksum, shown)) });
  };
  // A bare body's digest is the file's own, and is needed first anyway.
  if (alreadyUploaded || (options.protocol === 'raw' && !options.compress)) await hash(true);
  const known = await attempt.ask('alreadyUploaded', alreadyUploaded, upload.checksum!, upload);
  if (known) {
    attempt.abandon();
    return {
      status: 200,
      headers: {},
      body: known,
      text: typeof known === 'string' ? known : upload.checksum!,
      skipped: true,
    };
  }
  // A file that the server has taken is done, even without its `checksum`.
  const [response] = await Promise.all([transport.send(attempt), hash(false).catch(() => {})]);
  return response;
}

function isStream(body: unknown): body is BodyStream {
  return body instanceof ReadableStream || Symbol.asyncIterator in Object(body);
}

/** Calls the body's function, and gives the attempt either a whole Blob or a window on the stream. */
async function generate(attempt: RunningAttempt, transport: Transport): Promise<StreamWindow | undefined> {
  const { upload, options, signal } = attempt;
  const source = upload.source!;
  upload.notePreparation({ checksum: null });
  attempt.prepare();
  let body: Blob | BodyStream;
  try {
    const making = Promise.resolve((source.body as BodyFunction)(signal));
    const made = await attempt.waitFor('body', making, { unlimited: true });
    body = isStream(made) ? made : toFile(made, upload.name);
  } catch (cause) {
    throw thrownByProducer(cause);
  }
  const declaredSize = isBlob(body) ? body.size : source.size;
  if (source.size !== undefined && declaredSize !== source.size) throw sizeError(declaredSize!, source.size);
  if (isBlob(body) && body.type && !source.type) upload.notePreparation({ type: body.type });
  const streams = !options.alreadyUploaded && transport.canStream?.(options, declaredSize !== undefined);
  // Without the checks of a window, what is made now cannot be joined to what an earlier attempt sent.
  if (!streams || (declaredSize !== undefined && declaredSize !== upload.size)) attempt.abandon();
  if (!streams) {
    const whole = isBlob(body) ? body : await gather(attempt, new ByteReader(body, signal));
    attempt.resize(whole.size);
    attempt.wrapBody(() => plainBody(whole.slice(0, whole.size, upload.type)));
    const error = brokenRule(upload, options);
    if (error) throw error;
    return;
  }
  if (attempt.checkpoint === undefined) attempt.resize(declaredSize ?? null);
  const reader = new ByteReader(isBlob(body) ? body.stream() : body, signal);
  const window = new StreamWindow(
    attempt,
    reader,
    declaredSize,
    options.checksum && (await createHasher(options.checksum)),
  );
  // No protocol reads an empty body, and so none would notice that it is not.
  if (declaredSize === 0) await window.finish();
  attempt.wrapBody(() => ({ read: (offset, length) => window.read(offset, length) }));
  return window;
}

async function gather({ options, upload }: RunningAttempt, reader: ByteReader): Promise<Blob> {
  const limit = Math.min(options.gatherLimit ?? GATHER_LIMIT_BYTES, options.maxSize ?? Infinity);
  const parts: Blob[] = [];
  let size = 0;
  for (let ended = false; !ended;) {
    const asked = Math.min(GATHERED_AT_ONCE_BYTES, limit + 1 - size);
    const bytes = await reader.take(asked);
    parts.push(new Blob([bytes]));
    size += bytes.length;
    if (size > limit) throw new TransferError('too-large', 'errorTooLarge', { values: { size: limit } });
    ended = bytes.length < asked;
  }
  const stated = upload.source!.size ?? size;
  if (size !== stated) throw sizeError(size, stated);
  return new Blob(parts);
}
