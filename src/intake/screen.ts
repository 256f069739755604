import type { Attempt } from '../queue/attempt.js';
import { configError, evaluate, TransferError } from '../queue/errors.js';

function refusal(answer: unknown): TransferError {
  if (answer instanceof TransferError) return answer;
  const detail = answer instanceof Error ? answer.message : typeof answer === 'string' ? answer : '';
  return new TransferError('type', detail ? 'errorOwn' : 'errorInvalid', { values: { detail }, cause: answer });
}

/** Runs the application's `validate` and `transform` on a file. Once both have passed they are not asked again. */
export async function screen(attempt: Attempt, file: File): Promise<void> {
  const { upload, options, signal } = attempt;
  attempt.prepare();
  let answer;
  try {
    answer = await options.validate?.(file, upload);
  } catch (thrown) {
    throw refusal(thrown);
  }
  if (answer === false || (answer && answer !== true)) throw refusal(answer);
  signal.throwIfAborted();
  const made = (await evaluate('transform', options.transform, file, upload)) ?? file;
  if (!(made instanceof Blob)) throw configError('"transform" must return a File, a Blob or nothing.');
  signal.throwIfAborted();
  upload.picked = file;
  upload.file = made instanceof File ? made : new File([made], file.name, { type: made.type || file.type });
  upload.rename(upload.file.name, upload.file.type);
  attempt.resize(made.size);
}
