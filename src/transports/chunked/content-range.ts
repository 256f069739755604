import type { TransferResponse } from '../../transfer/response.js';
import { encodeRequest } from '../http/encoded-request.js';
import { fieldEntries } from '../http/fields.js';
import type { ProtocolRequest } from '../http/request.js';
import { sendRequest } from '../http/send-request.js';
import { absoluteUrl } from '../http/url.js';
import { describeBody } from '../raw.js';
import { GONE, hiddenHeaderError, lostUploadError, protocolError } from '../replies/protocol-error.js';
import { Lookahead } from '../resumable/lookahead.js';
import type { ChunkAttempt, ChunkCheckpoint } from './checkpoint.js';

const GO_ON = 308;
/** Google takes only multiples of this, however low the speed limit. */
const GOOGLE_STEP_BYTES = 256 * 1024;

/** How many bytes a reply's `Range` header says that the server has. */
function offsetOf({ headers }: TransferResponse): number | undefined {
  const last = /^(?:bytes[= ])?0-(\d+)/.exec(headers.range ?? '')?.[1];
  return last === undefined ? undefined : Number(last) + 1;
}

/** Sends raw pieces with `Content-Range`, always going on from where the server says it is. */
export async function sendRanges(attempt: ChunkAttempt, url: string, at: ChunkCheckpoint): Promise<TransferResponse> {
  const { options, upload } = attempt;
  const request = async (range: string, body?: Blob): Promise<ProtocolRequest> =>
    encodeRequest(attempt, {
      method: options.method ?? 'PUT',
      url,
      query: fieldEntries(await attempt.fields()),
      headers: { ...describeBody(attempt), 'Content-Range': `bytes ${range}/${upload.size ?? '*'}` },
      body,
      bytes: body?.size,
      step: `${at.id}-${range}`,
      check(response) {
        if (response.status === GO_ON) return true;
        // Google answers 499 for a session that was cancelled.
        if (!at.offset || ![...GONE, 416, 499].includes(response.status)) return;
        attempt.save(undefined);
        throw lostUploadError(response);
      },
    });
  const moveTo = (offset: number, response: TransferResponse): void => {
    attempt.confirm(offset);
    attempt.save((at = { ...at, offset, tellsOffset: at.tellsOffset || response.status === GO_ON }));
  };

  // A server that does not know this question might take it for an empty file, so only one that uses 308 is asked.
  if (at.tellsOffset && at.offset) {
    const response = await sendRequest(attempt, await request('*'));
    const inLastChunk = at.offset + at.chunkBytes >= (upload.size ?? Infinity);
    if (response.status !== GO_ON && inLastChunk) return response;
    const offset = offsetOf(response) ?? 0;
    // More than was ever sent belongs to some other file.
    moveTo(offset <= Math.min(upload.size ?? Infinity, at.offset + at.chunkBytes) ? offset : 0, response);
  }
  const step = absoluteUrl(url).hostname.endsWith('.googleapis.com') ? GOOGLE_STEP_BYTES : 1;
  const placeAt = (offset: number): [number, number] => [
    offset,
    step * Math.ceil(attempt.chunkBytes(at.chunkBytes) / step),
  ];
  const chunks = new Lookahead(attempt, async ([offset, length]: [number, number]) => {
    const body = await attempt.read(offset, length);
    return request(body.size ? `${offset}-${offset + body.size - 1}` : '*', body);
  });
  attempt.confirm(at.offset);
  for (;;) {
    const { offset } = at;
    const [chunk] = await chunks.take(() => placeAt(offset));
    const end = offset + chunk.bytes!;
    if (end !== upload.size) chunks.prime(placeAt(end));
    const response = await sendRequest(attempt, chunk);
    const finished = response.status !== GO_ON;
    const reached = offsetOf(response) ?? (finished ? end : undefined);
    if (finished && end === upload.size && reached! >= end) return response;
    if (reached === undefined && !at.offset) {
      // Either nothing is stored, or CORS hides the header. Only a second try can tell.
      const again = !at.tellsOffset;
      moveTo(0, response);
      throw Object.assign(hiddenHeaderError('Range', response), { retryable: again });
    }
    moveTo(Math.min(reached ?? 0, end), response);
    if (at.offset <= offset) throw protocolError('the server took none of a chunk.', { response, retryable: true });
  }
}
