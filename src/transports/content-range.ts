import type { TransferResponse } from '../queue/transport.js';
import type { ChunkAttempt, ChunkCheckpoint } from './chunk-checkpoint.js';
import { fieldEntries } from './fields.js';
import { sendRequest } from './http.js';
import { hiddenHeaderError, lostUploadError, protocolError } from './protocol-error.js';
import { describeBody } from './raw.js';

const GO_ON = 308;

/** How many bytes a reply's `Range` header says that the server has. */
function offsetOf({ headers }: TransferResponse): number | undefined {
  const last = /^(?:bytes[= ])?0-(\d+)/.exec(headers.range ?? '')?.[1];
  return last === undefined ? undefined : Number(last) + 1;
}

/** Sends raw pieces with `Content-Range`, always going on from where the server says it is. */
export async function sendRanges(attempt: ChunkAttempt, url: string, at: ChunkCheckpoint): Promise<TransferResponse> {
  const { options, upload } = attempt;
  const put = async (range: string, body?: Blob): Promise<TransferResponse> =>
    sendRequest(attempt, {
      method: options.method ?? 'PUT',
      url,
      query: fieldEntries(await attempt.fields()),
      headers: { ...describeBody(attempt), 'Content-Range': `bytes ${range}/${upload.size}` },
      body,
      bytes: body?.size,
      step: `${at.id}-${range}`,
      check(response) {
        if (response.status === GO_ON) return true;
        if (!at.offset || ![404, 410, 416].includes(response.status)) return;
        attempt.save(undefined);
        throw lostUploadError(response);
      },
    });
  const moveTo = (offset: number, response: TransferResponse): void => {
    attempt.confirm(offset);
    attempt.save((at = { ...at, offset, tellsOffset: at.tellsOffset || response.status === GO_ON }));
  };

  // A server that does not know this question might take it for an empty file, so only one that uses 308 is asked.
  if (at.tellsOffset) {
    const response = await put('*');
    const inLastChunk = at.offset + at.chunkBytes >= upload.size;
    if (response.status !== GO_ON && inLastChunk) return response;
    const offset = offsetOf(response) ?? 0;
    // More than was ever sent belongs to some other file.
    moveTo(offset <= Math.min(upload.size, at.offset + at.chunkBytes) ? offset : 0, response);
  }
  attempt.confirm(at.offset);
  for (;;) {
    const { offset } = at;
    const body = await attempt.read(offset, at.chunkBytes);
    const end = offset + body.size;
    const response = await put(body.size ? `${offset}-${end - 1}` : '*', body);
    const finished = response.status !== GO_ON;
    const reached = offsetOf(response) ?? (finished ? end : undefined);
    if (finished && end === upload.size && reached! >= end) return response;
    if (reached === undefined && !at.tellsOffset) throw hiddenHeaderError('Range', response);
    moveTo(Math.min(reached ?? 0, end), response);
    if (at.offset <= offset) throw protocolError('the server took none of a chunk.', { response, retryable: true });
  }
}
