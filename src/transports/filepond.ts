import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { TransferError } from '../transfer/errors.js';
import type { TransferResponse } from '../transfer/response.js';
import type { Transport } from '../transfer/transport.js';
import { refuseCompression } from './http/encoded-request.js';
import { fieldParts } from './http/field-values.js';
import { sendRequest } from './http/send-request.js';
import { withQuery } from './http/url.js';
import { reportsFailure } from './replies/failure-in-body.js';
import { GONE, lostUploadError, protocolError } from './replies/protocol-error.js';
import { replyError } from './replies/reply-error.js';
import { isAutomaticRetry, withFreshStart } from './resumable/fresh-start.js';
import { createUpload } from './resumable/creation.js';

interface Checkpoint {
  /** The server's name for the transfer. */
  id: string;
  offset: number;
  /** The server answered the last chunk with an error, so a full offset does not mean success. */
  refused?: boolean;
}

type PondAttempt = RunningAttempt<Checkpoint>;

/** A back end that was written for FilePond: one request, or chunks for a file above `chunkSize`. */
export const filepond: Transport<Checkpoint> = {
  send: withFreshStart(async (attempt: PondAttempt) => {
    const { options, body } = attempt;
    const url = await attempt.endpoint();
    if (attempt.checkpoint ?? body.size > (options.chunkSize ?? Infinity)) return sendInChunks(attempt, url);
    const response = await sendRequest(attempt, {
      method: options.method ?? 'POST',
      url,
      body: await formOf(attempt, body),
      bytes: body.size,
    });
    return { ...response, reference: idIn(response) };
  }),

  async discard(attempt: PondAttempt, { id }) {
    const url = (await attempt.endpoint()).replace(/\/process\/(?=[?#]|$)/, '/revert/');
    return sendRequest(attempt, { method: 'DELETE', url, headers: { 'Content-Type': 'text/plain' }, body: id });
  },
};

/** FilePond's order: its metadata under the file's own field name, the file, and then any fields. Some servers take the first. */
async function formOf(attempt: PondAttempt, file?: Blob): Promise<FormData> {
  const { fieldName = 'filepond' } = attempt.options;
  const form = new FormData();
  form.append(fieldName, '{}');
  if (file) form.append(fieldName, file, attempt.upload.name);
  for (const entry of fieldParts(await attempt.fields())) form.append(...entry);
  return form;
}

function idIn(response: TransferResponse): string {
  const { body, text = '' } = response;
  const id = (typeof body === 'string' ? body : text).trim();
  if (id && !/^<[a-z!]/i.test(id)) return id;
  throw protocolError('the reply has no id for the file.', { response });
}

/** FilePond's default is `?patch=` beside `/process`. django-drf-filepond has `patch/` beside `process/`. */
function patchUrl(endpoint: string, id: string): string {
  const django = endpoint.replace(/\/process\/(?=[?#]|$)/, () => `/patch/${encodeURIComponent(id)}`);
  return django === endpoint ? withQuery(endpoint.replace(/\/process(?=[?#]|$)/, '') || '/', [['patch', id]]) : django;
}

async function sendInChunks(attempt: PondAttempt, endpoint: string): Promise<TransferResponse> {
  const { options, upload, body } = attempt;
  refuseCompression(attempt, 'filepond chunks');
  // Its UTF-8 bytes as they are, and not percent-encoded.
  const name = String.fromCharCode(...new TextEncoder().encode(upload.name.replace(/\p{Cc}/gu, '_')));
  const about = { 'Upload-Length': body.size, 'Upload-Name': name };
  const open = async (detached: PondAttempt): Promise<Checkpoint> => {
    const request = { method: 'POST', url: endpoint, headers: about, body: await formOf(attempt) };
    const response = await sendRequest(detached, request);
    if (reportsFailure(response)) throw replyError(response);
    return { id: idIn(response), offset: 0 };
  };
  const { id, ...position } = (await findTransfer(attempt, endpoint)) ?? (await createUpload(attempt, open, filepond));
  let { offset } = position;
  let response: TransferResponse = { status: 200, headers: {}, body: id };
  attempt.confirm(offset);
  attempt.save({ id, offset });
  while (offset < body.size) {
    const chunk = await attempt.read(offset, options.chunkSize ?? body.size);
    response = await sendRequest(attempt, {
      method: 'PATCH',
      url: patchUrl(endpoint, id),
      headers: { 'Content-Type': 'application/offset+octet-stream', 'Upload-Offset': offset, ...about },
      body: chunk,
      bytes: chunk.size,
      step: `${upload.id}-${offset}`,
    }).catch((error: TransferError) => {
      if (offset && GONE.includes(error.status!)) {
        attempt.save(undefined);
        throw lostUploadError(error.response);
      }
      if (error.response) attempt.save({ id, offset, refused: true });
      throw error;
    });
    attempt.save({ id, offset: (offset += chunk.size) });
  }
  return { ...response, body: id, text: id, reference: id };
}

/** Where the server stands with an earlier attempt's transfer. One that has no HEAD is taken at the checkpoint's word. */
async function findTransfer(attempt: PondAttempt, endpoint: string): Promise<Checkpoint | undefined> {
  const { checkpoint, body } = attempt;
  if (!checkpoint) return;
  // django-drf-filepond answers 400 for chunks that it could not join. It may fail so again, so the person has to ask.
  const gone = isAutomaticRetry(attempt) ? GONE : [...GONE, 400];
  const { status, headers } = await sendRequest(attempt, {
    method: 'HEAD',
    url: patchUrl(endpoint, checkpoint.id),
    check: ({ status }) => [...gone, 405, 501].includes(status) || undefined,
  });
  const told = /^\d+$/.test(headers['upload-offset'] ?? '') && status < 300;
  const offset = told ? Number(headers['upload-offset']) : checkpoint.offset;
  const unfinished = offset > body.size || (offset === body.size && checkpoint.refused);
  if (!gone.includes(status) && !unfinished) return { id: checkpoint.id, offset };
  attempt.save(undefined);
}
