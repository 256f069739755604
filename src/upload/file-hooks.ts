import { changesFiles } from '../intake/rules.js';
import { isBlob, isFile } from '../platform/class-of.js';
import { onDemand } from '../platform/on-demand.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import { configError, evaluate, TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import type { Transfer } from '../transfer/transfer.js';
import type { ResolvedOptions } from '../transfer/transport.js';

const loadPictures = onDemand(() => import('../images/prepare-picture.js'), 'preparePicture');

/** A hook's answer outlasts an attempt, so that a pause in the middle of it does not have its work done twice. */
const checks = new WeakMap<Transfer, Promise<void>>();
const transformed = new WeakMap<Transfer, Promise<File>>();

/** Runs the application's `validate` and `transform` on a file, and the options for pictures. Once both have passed they are not asked again. */
export async function runFileHooks(attempt: RunningAttempt, file: File): Promise<void> {
  const { upload, options, signal } = attempt;
  const once = <Answer>(answers: WeakMap<Transfer, Promise<Answer>>, ask: () => Promise<Answer>): Promise<Answer> => {
    signal.throwIfAborted();
    if (!answers.has(upload)) answers.set(upload, ask());
    return answers.get(upload)!;
  };
  try {
    const check = once(checks, () => validate(options, file, upload));
    await attempt.waitFor('validate', check);
    const making = once(transformed, () => makeFinalFile(options, file, upload));
    const made = await attempt.waitFor('transform', making, { unlimited: true });
    signal.throwIfAborted();
    upload.replaceFile(made);
  } catch (error) {
    if (error !== signal.reason) for (const answers of [checks, transformed]) answers.delete(upload);
    throw error;
  }
}

async function validate(options: ResolvedOptions, file: File, upload: Transfer): Promise<void> {
  let answer;
  try {
    answer = await options.validate?.(file, upload);
  } catch (thrown) {
    throw refusal(thrown);
  }
  if (answer === false || (answer && answer !== true)) throw refusal(answer);
}

function refusal(answer: unknown): TransferError {
  if (answer instanceof TransferError) return answer;
  const detail = answer instanceof Error ? answer.message : typeof answer === 'string' ? answer : '';
  return new TransferError('type', detail ? 'errorOwn' : 'errorInvalid', { values: { detail }, cause: answer });
}

/** Metadata is removed last, so that nothing can put any back. */
async function makeFinalFile(options: ResolvedOptions, file: File, upload: ManagedTransfer): Promise<File> {
  const wantsPictures = options.imageMin ?? changesFiles({ ...options, transform: undefined });
  const pictures = wantsPictures ? await loadPictures() : undefined;
  const made = await transform(options, (await pictures?.preparePicture(file, upload, options)) ?? file, upload);
  return options.stripMetadata ? pictures!.cleanPicture(made) : made;
}

async function transform(options: ResolvedOptions, file: File, upload: Transfer): Promise<File> {
  const made = (await evaluate('transform', options.transform, file, upload)) ?? file;
  if (!isBlob(made)) throw configError('"transform" must return a File, a Blob or nothing.');
  return isFile(made) ? made : new File([made], file.name, { type: made.type || file.type });
}
