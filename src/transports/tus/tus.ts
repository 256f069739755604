import { toBase64 } from '../../body/digest.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { configError } from '../../transfer/errors.js';
import { isCsrfName } from '../../transfer/options/destination.js';
import type { TransferResponse } from '../../transfer/response.js';
import type { Transport } from '../../transfer/transport.js';
import { encodeRequest, refuseCompression } from '../http/encoded-request.js';
import { fieldRecord } from '../http/fields.js';
import type { ProtocolRequest } from '../http/request.js';
import { sendRequest } from '../http/send-request.js';
import { absoluteUrl, originOf } from '../http/url.js';
import { GONE, hiddenHeaderError, lostUploadError, protocolError } from '../replies/protocol-error.js';
import { replyError } from '../replies/server-message.js';
import { createUpload } from '../resumable/creation.js';
import { Lookahead } from '../resumable/lookahead.js';
import { tusChecksum } from './checksum.js';

/** Large, since the link idles for a round trip between chunks and a tus server keeps what it got of a broken one. */
const CHUNK_BYTES = 32 * 2 ** 20;
/** A stream's chunks are held in memory, and nothing leaves until one is full. */
const STREAM_CHUNK_BYTES = 4 * 2 ** 20;
/** A conflict of offsets, a lock, and a checksum mismatch: each is mended by asking for the offset again. */
const PASSING = [409, 423, 460];

interface Checkpoint {
  url: string;
  /** The origin of the endpoint that created it. */
  home: string;
  /** When the server will drop it, in milliseconds since 1970. */
  expiresAt?: number;
}

type TusAttempt = RunningAttempt<Checkpoint>;

/** The tus 1.0 protocol, with creation, termination, expiration and deferred length. */
export const tus: Transport<Checkpoint> = {
  async send(attempt: TusAttempt) {
    const { upload, options } = attempt;
    refuseCompression(attempt, 'tus');
    const encoding = await tusChecksum(attempt);
    let [checkpoint, offset, deferred, response] = (await find(attempt)) ?? (await create(attempt));
    const placeAt = (start: number): Place => [
      start,
      attempt.chunkBytes(options.chunkSize ?? (upload.file ? CHUNK_BYTES : STREAM_CHUNK_BYTES)),
    ];
    const chunks = new Lookahead(attempt, async ([start, length]: Place) => {
      const body = await attempt.read(start, length);
      const headers = { 'Content-Type': 'application/offset+octet-stream', 'Upload-Offset': start };
      return encodeRequest(attempt, {
        method: 'PATCH',
        url: checkpoint.url,
        headers,
        body,
        bytes: body.size,
        encoding,
      });
    });
    attempt.interruptible = Boolean(upload.file);
    attempt.confirm(offset);
    while (deferred || offset < upload.size!) {
      const [request] = await chunks.take(() => placeAt(offset));
      const end = offset + request.bytes!;
      const length = deferred ? (upload.size ?? undefined) : undefined;
      if (end !== upload.size) chunks.prime(placeAt(end));
      response = await ask(attempt, checkpoint, {
        ...request,
        headers: { ...request.headers, 'Upload-Length': length },
      });
      if (GONE.includes(response.status)) {
        attempt.save(undefined);
        throw lostUploadError(response);
      }
      const reached = offsetOf(response, end);
      attempt.confirm(reached);
      if (reached <= offset && end > offset)
        throw protocolError('the server took none of a chunk.', { response, retryable: true });
      offset = reached;
      deferred &&= length === undefined;
      attempt.save((checkpoint = { ...checkpoint, expiresAt: expiryOf(response) }));
    }
    return { ...response, reference: checkpoint.url };
  },

  canStream: () => true,

  discard: (attempt: TusAttempt, checkpoint) => ask(attempt, checkpoint, { method: 'DELETE' }),
};

type Place = [offset: number, length: number];
/** `deferred` says that the server has yet to be told the length. */
type Position = [checkpoint: Checkpoint, offset: number, deferred: boolean, response: TransferResponse];

/** Where the server stands with the upload of an earlier attempt, unless it has none. */
async function find(attempt: TusAttempt): Promise<Position | undefined> {
  const { checkpoint, upload } = attempt;
  if (!checkpoint) return;
  const response = await ask(attempt, checkpoint, { method: 'HEAD' });
  const length = response.headers['upload-length'];
  const elsewhere = attempt.resumeGuard?.fieldsUnknown && (await hasOtherFields(attempt, response));
  if (!GONE.includes(response.status) && !elsewhere && (length === undefined || Number(length) === upload.size)) {
    // Across origins both length headers may be hidden, but only a stream is ever deferred.
    const deferred =
      !upload.file && length === undefined && (upload.size === null || 'upload-defer-length' in response.headers);
    return [checkpoint, offsetOf(response, upload.size ?? Infinity), deferred, response];
  }
  attempt.save(undefined);
}

async function create(attempt: TusAttempt): Promise<Position> {
  const { size } = attempt.upload;
  const url = await attempt.endpoint();
  const headers = {
    'Tus-Resumable': '1.0.0',
    ...(size === null ? { 'Upload-Defer-Length': 1 } : { 'Upload-Length': size }),
    'Upload-Metadata': await metadata(attempt),
  };
  let response!: TransferResponse;
  const checkpoint = await createUpload(
    attempt,
    async (detached) => {
      response = await sendRequest(detached, { method: 'POST', url, headers });
      const { location } = response.headers;
      if (!location) throw hiddenHeaderError('Location', response);
      return {
        url: new URL(location, response.url ?? absoluteUrl(url)).href,
        home: originOf(attempt.options.axios?.getUri({ url }) ?? url),
        expiresAt: expiryOf(response),
      };
    },
    tus,
  );
  attempt.save(checkpoint);
  return [checkpoint, 0, size === null, response];
}

/** Servers differ in which names they read, so both of the usual pairs are sent. */
async function metadata(attempt: TusAttempt): Promise<string> {
  const { name, type } = attempt.upload;
  const values = fieldRecord({
    filename: name,
    filetype: type,
    name,
    type,
    ...(await attempt.fields()),
  });
  const pairs = Object.entries(values).map(([key, value]) => {
    if (!/^[!-+\--~]+$/.test(key))
      throw configError(`"fields" has the name "${key}"; tus allows only ASCII without spaces or commas.`);
    return `${key} ${toBase64(new TextEncoder().encode(value))}`.trim();
  });
  return pairs.join(',');
}

/** Whether the server's metadata shows that the upload was created with other fields, such as another album. */
async function hasOtherFields(attempt: TusAttempt, { headers }: TransferResponse): Promise<boolean> {
  const parse = (list = ''): string[][] => list.split(',').map((pair) => pair.trim().split(' '));
  const theirs = new Map(parse(headers['upload-metadata']).map(([key, value]) => [key, value]));
  return parse(await metadata(attempt)).some(
    ([key, value]) => theirs.has(key) && theirs.get(key) !== value && !isCsrfName(key!),
  );
}

/** A request to the upload's own URL. It resolves when that succeeds, or when the upload is gone. */
function ask(
  attempt: TusAttempt,
  { url, home }: Checkpoint,
  request: Omit<ProtocolRequest, 'url'>,
): Promise<TransferResponse> {
  const { origin } = new URL(url);
  const trusted = attempt.options.trustedOrigins?.split(/[\s,]+/).some((entry) => entry.replace(/\/$/, '') === origin);
  return sendRequest(attempt, {
    ...request,
    url,
    headers: { 'Tus-Resumable': '1.0.0', ...request.headers },
    foreign: origin !== home && !trusted,
    check(response) {
      const { status } = response;
      if (status < 300) return true;
      if (GONE.includes(status)) return false;
      throw Object.assign(replyError(response), PASSING.includes(status) && { retryable: true });
    },
  });
}

function offsetOf(response: TransferResponse, most: number): number {
  const text = response.headers['upload-offset'];
  if (text === undefined) throw hiddenHeaderError('Upload-Offset', response);
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
  throw protocolError(`Upload-Offset is ${text.slice(0, 30)}, but at most ${most} bytes were sent.`, { response });
}

function expiryOf({ headers }: TransferResponse): number | undefined {
  return Date.parse(headers['upload-expires'] ?? '') || undefined;
}
