import type { Engine } from '../queue/engine.js';
import { after } from '../queue/scheduling/waits.js';
import type { QueueResources } from '../transfer/attempt/queue-resources.js';
import { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import { configError, evaluate, toTransferError, TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { isForeign } from '../transports/http/foreign-url.js';
import { requestUrl } from '../transports/http/request-url.js';
import { sendRequest } from '../transports/http/send-request.js';
import { reportsFailure } from '../transports/replies/failure-in-body.js';
import { GONE } from '../transports/replies/protocol-error.js';
import { replyError } from '../transports/replies/reply-error.js';

const deletions = new WeakMap<ManagedTransfer, Promise<void>>();

/** Deletes a finished file from the server, and then its row. If that fails, the row stays and says why. */
export function deleteUpload(upload: ManagedTransfer, engine: Engine, resources: QueueResources): Promise<void> {
  const deletion =
    deletions.get(upload) ??
    sendDelete(upload, engine, resources)
      .then(
        () => {
          upload.noteDeletion();
          engine.withdraw(upload);
        },
        (thrown: unknown) => {
          const { code, message, response } = toTransferError(thrown, '"deleteEndpoint"');
          const error = new TransferError(code, 'errorDelete', {
            response,
            values: { detail: message },
            cause: thrown,
          });
          upload.noteDeletion(error);
          engine.events.emit('error', { upload, error, response: response ?? null });
          throw error;
        },
      )
      .finally(() => deletions.delete(upload));
  deletions.set(upload, deletion);
  return deletion;
}

async function sendDelete(upload: ManagedTransfer, { owners }: Engine, resources: QueueResources): Promise<void> {
  const options = owners.optionsFor(upload);
  const attempt = new RunningAttempt(upload, options, resources);
  const value = upload.value ?? undefined;
  if (!options.deleteEndpoint) throw configError('"delete-endpoint" is missing.');
  const given = await evaluate('deleteEndpoint', options.deleteEndpoint, upload);
  // A function that gives no URL has done the deleting itself.
  if (typeof given !== 'string') {
    const { ok, status = 0 } = (given ?? {}) as Partial<Response>;
    if (ok === false && !GONE.includes(status)) throw new TransferError('http', 'errorHttp', { values: { status } });
    return;
  }
  const named = given.includes('{value}');
  // In a path, these would name the whole collection.
  if (named && /^\.{0,2}$/.test(value ?? '')) throw configError('the file has no value for "delete-endpoint".');
  const url = given === '{value}' ? value! : given.replaceAll('{value}', encodeURIComponent(value ?? ''));
  const home = requestUrl(attempt, typeof options.endpoint === 'string' ? options.endpoint : '').origin;
  const foreign = given === '{value}' && isForeign(attempt, requestUrl(attempt, url).href, home);
  const stopTimer = after(4000 * (options.stallTimeout || 30), () =>
    attempt.abort(new TransferError('timeout', 'errorTimeout')),
  );
  await sendRequest(attempt, {
    method: 'DELETE',
    url,
    foreign,
    // Without a place in the URL, the value is the body, as FilePond sends it.
    ...(!named &&
      typeof options.deleteEndpoint === 'string' && { body: value, headers: { 'Content-Type': 'text/plain' } }),
    ...(options.protocol === 'tus' && named && { headers: { 'Tus-Resumable': '1.0.0' } }),
    check(response) {
      if (response.status < 300 && reportsFailure(response)) throw replyError(response);
      return response.status === 410 || undefined;
    },
  }).finally(stopTimer);
}
