import type { FieldValues } from '../../transfer/options/values.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Transport } from '../../transfer/transport.js';
import { encodeRequest, refuseCompression } from '../http/encoded-request.js';
import { fieldParts } from '../http/field-values.js';
import { formBody } from '../http/fields.js';
import { sendRequest } from '../http/send-request.js';
import type { Query } from '../http/url.js';
import { describeBody } from '../raw.js';
import { GONE, lostUploadError } from '../replies/protocol-error.js';
import { Lookahead } from '../resumable/lookahead.js';
import { cancelInTurn, openCheckpoint, type ChunkAttempt, type ChunkCheckpoint } from './checkpoint.js';
import { sendRanges } from './content-range.js';
import { multipartFormats, type Chunk, type MultipartFormat } from './formats.js';

/** A 404 for a chunk that was acknowledged this recently means that the server has no such question, not no chunk. */
const FRESH_MS = 5 * 60_000;

/** One chunk after another, in the format of Plupload, Dropzone, Resumable.js, Flow.js or `Content-Range`. */
export const chunked: Transport<ChunkCheckpoint> = {
  async send(attempt: ChunkAttempt) {
    const { chunkFormat } = attempt.options;
    const url = await attempt.endpoint();
    if (chunkFormat === 'content-range') {
      refuseCompression(attempt, 'content-range');
      return sendRanges(attempt, url, await openCheckpoint(attempt, url, true));
    }
    const format = multipartFormats[chunkFormat];
    const checkpoint = await openCheckpoint(attempt, url, Boolean(format.byName));
    return sendChunks(
      attempt,
      url,
      format,
      format.canAsk ? await verify(attempt, url, format, checkpoint) : checkpoint,
    );
  },

  canStream: ({ chunkFormat }, sizeKnown) => sizeKnown || chunkFormat === 'content-range',

  // No format has a way to cancel, and a DELETE to an endpoint that does not expect one could do harm.
  async discard(attempt: ChunkAttempt, checkpoint) {
    const url = attempt.options.cancelEndpoint;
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
  return { id, index, offset, count: index + left, bytes: left > 1 ? chunkBytes : rest, nominalBytes: chunkBytes };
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
      query: format.inQuery ? textEntries(fields) : [],
      body: formBody(fields, options.fieldName, content, upload.name),
      bytes: chunk.bytes,
      step: `${chunk.id}-${chunk.index}`,
      check(response) {
        if (!chunk.index || !GONE.includes(response.status)) return undefined;
        attempt.save(undefined);
        throw lostUploadError(response);
      },
    });
  });
  attempt.confirm(at.offset);
  for (;;) {
    const [request, chunk] = await requests.take(() => chunkAt(attempt, format, at));
    at = { ...at, index: chunk.index + 1, offset: chunk.offset + chunk.bytes };
    if (at.index === chunk.count) return sendRequest(attempt, request);
    requests.prime(chunkAt(attempt, format, at));
    await sendRequest(attempt, request);
    attempt.save({ ...at, acknowledgedAt: Date.now() });
  }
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
  const rewound = (index: number): ChunkCheckpoint => ({ ...at, index, offset: index * at.chunkBytes });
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
