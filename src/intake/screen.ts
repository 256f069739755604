import type { Attempt } from '../queue/attempt.js';
import { configError, evaluate, TransferError } from '../queue/errors.js';
import type { ResolvedOptions } from '../queue/options.js';
import type { Transfer } from '../queue/transfer.js';

/** Outlasts an attempt, so that a pause in the middle of a hook does not have its work done twice. */
const results = new WeakMap<Transfer, Promise<File>>();

function refusal(answer: unknown): TransferError {
  if (answer instanceof TransferError) return answer;
  const detail = answer instanceof Error ? answer.message : typeof answer === 'string' ? answer : '';
  return new TransferError('type', detail ? 'errorOwn' : 'errorInvalid', { values: { detail }, cause: answer });
}

async function runHooks({ validate, transform }: ResolvedOptions, file: File, upload: Transfer): Promise<File> {
  let answer;
  try {
    answer = await validate?.(file, upload);
  } catch (thrown) {
    throw refusal(thrown);
  }
  if (answer === false || (answer && answer !== true)) throw refusal(answer);
  if (upload.state === 'cancelled') throw new DOMException('The transfer was cancelled.', 'AbortError');
  const made = (await evaluate('transform', transform, file, upload)) ?? file;
  if (!(made instanceof Blob)) throw configError('"transform" must return a File, a Blob or nothing.');
  return made instanceof File ? made : new File([made], file.name, { type: made.type || file.type });
}

/** Runs the application's `validate` and `transform` on a file. Once both have passed they are not asked again. */
export async function screen(attempt: Attempt, file: File): Promise<void> {
  const { upload, options, signal } = attempt;
  signal.throwIfAborted();
  attempt.prepare();
  if (!results.has(upload)) results.set(upload, runHooks(options, file, upload));
  const made = await results.get(upload)!.catch((error: unknown) => {
    results.delete(upload);
    throw error;
  });
  signal.throwIfAborted();
  upload.picked = file;
  upload.file = made;
  upload.rename(made.name, made.type);
  attempt.resize(made.size);
}
