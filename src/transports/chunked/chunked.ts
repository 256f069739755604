import type { FieldValues } from '../../transfer/options/values.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Transport } from '../../transfer/transport.js';
import { encodeRequest, refuseCompression } from '../http/encoded-request.js';
import { fieldParts } from '../http/field-values.js';
import { formBody, type ProtocolRequest } from '../http/request.js';
import { sendRequest } from '../http/send-request.js';
import type { Query } from '../http/url.js';
import { describeBody } from '../raw.js';
import { reportsFailure } from '../replies/failure-in-body.js';
import { GONE, lostUploadError } from '../replies/protocol-error.js';
import { withFreshStart } from '../resumable/fresh-start.js';
import { Lookahead } from '../resumable/lookahead.js';
import { chunksAtOnce, sendInParallel } from '../resumable/parallel.js';
import { sessionUrlOf, withSessionUrl } from '../resumable/session-url.js';
import { withSmallerChunks } from '../resumable/smaller-chunks.js';
import { cancelInTurn, openCheckpoint, type ChunkAttempt, type ChunkCheckpoint } from './checkpoint.js';
import { sendRanges } from './content-range.js';
import { multipartFormats, type Chunk, type MultipartFormat } from './formats.js';

/** A 404 for a chunk that was acknowledged this recently means that the server has no such question, not no chunk. */
const FRESH_MS = 5 * 60_000;

/** A multiple of 256 KiB, which Google's `Content-Range` uploads ask for. */
const RANGE_BYTES = 8 * 2 ** 20;

/** A file in chunks, in the format of the library that the back end was written for. */
export const chunked: Transport<ChunkCheckpoint> = {
  send: withFreshStart(async (attempt: ChunkAttempt) => {
    const { chunkFormat, chunkSize } = attempt.options;
    if (chunkFormat === 'content-range') {
      refuseCompression(attempt, 'content-range');
      return withSessionUrl(attempt, (url) =>
        withSmallerChunks(attempt, RANGE_BYTES, async (chunkBytes) =>
          sendRanges(attempt, url, await openCheckpoint(attempt, url, { byName: true, chunkBytes })),
        ),
      );
    }
    const url = await attempt.endpoint();
    const format = multipartFormats[chunkFormat];
    const send = async (chunkBytes: number): Promise<TransferResponse> => {
      const checkpoint = await openCheckpoint(attempt, url, { ...format, chunkBytes });
      return sendChunks(
        attempt,
        url,
        format,
        format.canAsk ? await verify(attempt, url, format, checkpoint) : checkpoint,
      );
    };
    return format.keepsSize
      ? send(chunkSize ?? format.chunkBytes)
      : withSmallerChunks(attempt, format.chunkBytes, send);
  }),

  canStream: ({ chunkFormat }, sizeKnown) => sizeKnown || chunkFormat === 'content-range',

  // No format has a way to cancel, and a DELETE to an endpoint that does not expect one could do harm.
  async discard(attempt: ChunkAttempt, checkpoint) {
    const url = attempt.options.cancelEndpoint;
    const session = sessionUrlOf(attempt.upload);
    // A Google session is its own upload, and ends with a DELETE.
    if (!url && session?.includes('upload_id='))
      return sendRequest(attempt, { method: 'DELETE', url: session, check: () => true });
    if (!url) return;
    const format = checkpoint.format === 'content-range' ? undefined : multipartFormats[checkpoint.format];
    await cancelInTurn(attempt, checkpoint, async () => {
      const query = textEntries(format ? await describe(attempt, format, checkpoint) : await attempt.fields());
      await sendRequest(attempt, { method: 'DELETE', url, query, headers: format ? {} : describeBody(attempt) });
    });
  },
};

function chunkAt(attempt: ChunkAttempt, format: MultipartFormat, { id, index, offset, ...at }: ChunkCheckpoint): Chunk {
  const chunkBytes = format.byName ? attempt.chunkBytes(at.chunkBytes) : at.chunkBytes;
  const rest = attempt.upload.size! - offset;
  const left = Math.max(1, (format.roundsDown ? Math.floor : Math.ceil)(rest / chunkBytes));
  return {
    id,
    index,
    offset,
    count: index + left,
    bytes: left > 1 ? chunkBytes : rest,
    nominalBytes: chunkBytes,
    storedAs: at.storedAs,
  };
}

async function describe(attempt: ChunkAttempt, format: MultipartFormat, at: ChunkCheckpoint): Promise<FieldValues> {
  return { ...(await attempt.fields()), ...format.fields(attempt.upload, chunkAt(attempt, format, at)) };
}

async function sendChunks(
  attempt: ChunkAttempt,
  url: string,
  format: MultipartFormat,
  at: ChunkCheckpoint,
): Promise<TransferResponse> {
  const { options, upload } = attempt;
  const requests = new Lookahead(attempt, async (chunk: Chunk) => {
    const piece = await attempt.read(chunk.offset, chunk.bytes);
    const content = piece.slice(0, piece.size, format.typed ? upload.type : '');
    const fields = { ...(await attempt.fields()), ...format.fields(upload, chunk) };
    return encodeRequest(attempt, {
      method: options.method ?? 'POST',
      url,
      headers: format.headers?.(upload, chunk),
      query: format.inQuery ? textEntries(fields) : [],
      body: formBody(fieldParts(fields), options.fieldName ?? format.fieldName, content, upload.name),
      bytes: chunk.bytes,
      step: `${chunk.id}-${chunk.index}`,
      check(response) {
        const lost = chunk.index && GONE.includes(response.status);
        const behind =
          response.status < 300 && !reportsFailure(response) && format.isBehind?.(response.body, upload, chunk);
        if (!lost && !behind) return undefined;
        attempt.save(undefined);
        throw lostUploadError(response);
      },
    });
  });
  /** The chunks that are acknowledged out of order, until those before them are too. */
  const ahead = new Set(at.ahead);
  const acknowledge = (chunk: Chunk, { body }: TransferResponse): void => {
    let { index, offset } = at;
    if (chunk.index === index) [index, offset] = [index + 1, offset + chunk.bytes];
    else ahead.add(chunk.index);
    while (ahead.delete(index)) [index, offset] = [index + 1, offset + at.chunkBytes];
    attempt.save(
      (at = {
        ...at,
        index,
        offset,
        storedAs: format.storedAs?.(body),
        ahead: ahead.size ? [...ahead] : undefined,
        acknowledgedAt: Date.now(),
      }),
    );
  };
  let next = at;
  const upcoming = (): Chunk => {
    while (ahead.has(next.index) || next.index < at.index)
      next = { ...next, index: next.index + 1, offset: next.offset + at.chunkBytes };
    return chunkAt(attempt, format, { ...next, storedAs: at.storedAs });
  };
  const isLast = ({ index, count }: Chunk): boolean => index === count - 1;

  let last: ProtocolRequest | undefined;
  attempt.confirm(at.offset + ahead.size * at.chunkBytes);
  await sendInParallel(attempt, { most: format.numbered ? chunksAtOnce(attempt) : 1, staggered: true }, async () => {
    const [request, chunk] = await requests.take(upcoming);
    // Many servers join the chunks when they see the last, so that one waits for the others. Its reply is the file's.
    if (isLast(chunk)) return void (last = request);
    next = { ...next, index: chunk.index + 1, offset: chunk.offset + chunk.bytes };
    requests.prime(upcoming());
    return () => sendRequest(attempt, request).then((response) => acknowledge(chunk, response));
  });
  return sendRequest(attempt, last!);
}

/**
 * Goes back to the first chunk that the server has lost, if it says that it lost the newest.
 * A yes never skips a chunk that was not acknowledged, since some servers answer 200 to any GET.
 */
async function verify(
  attempt: ChunkAttempt,
  url: string,
  format: MultipartFormat,
  at: ChunkCheckpoint,
): Promise<ChunkCheckpoint> {
  const rewound = (index: number): ChunkCheckpoint => ({
    ...at,
    index,
    offset: index * at.chunkBytes,
    ahead: undefined,
  });
  const isLost = async (index: number): Promise<boolean> => {
    const query = textEntries(await describe(attempt, format, rewound(index)));
    const { status } = await sendRequest(attempt, { method: 'GET', url, query, check: () => true });
    return status === 204 || (status === 404 && Date.now() - at.acknowledgedAt! > FRESH_MS);
  };
  if (!at.index || !(await isLost(at.index - 1))) return at;
  let index = 0;
  while (index < at.index - 1 && !(await isLost(index))) index++;
  attempt.save(rewound(index));
  return rewound(index);
}

/** The fields that a query can repeat. A file among them goes in the body alone. */
function textEntries(fields: FieldValues): Query {
  return fieldParts(fields).filter((entry): entry is [string, string] => typeof entry[1] === 'string');
}
