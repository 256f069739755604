import type { Attempt } from '../queue/attempt.js';
import type { Transport, TransferResponse } from '../queue/transport.js';
import { fieldEntries } from './fields.js';
import { sendRequest, type HttpRequest } from './http.js';
import { hiddenHeaderError, lostUploadError, protocolError } from './protocol-error.js';
import { replyError } from './server-message.js';
import { configError } from '../queue/errors.js';
import { absoluteUrl, originOf } from './url.js';

/** Large, since the link idles for a round trip between chunks and a tus server keeps what it got of a broken one. */
const CHUNK_BYTES = 32 * 2 ** 20;
const GONE = [404, 410];
/** A conflict of offsets, a lock, and a checksum mismatch: each is mended by asking for the offset again. */
const PASSING = [409, 423, 460];

interface Checkpoint {
  url: string;
  /** The origin of the endpoint that created it. */
  home: string;
  /** When the server will drop it, in milliseconds since 1970. */
  expiresAt?: number;
}

type TusAttempt = Attempt<Checkpoint>;

/** The tus 1.0 protocol, with creation, termination, expiration and deferred length. */
export const tus: Transport<Checkpoint> = {
  async send(attempt) {
    const { upload, options } = attempt;
    let [checkpoint, offset, response] = (await find(attempt)) ?? (await create(attempt));
    attempt.confirm(offset);
    while (offset < upload.size) {
      const body = await attempt.read(offset, options.chunkSize ?? CHUNK_BYTES);
      response = await ask(attempt, checkpoint, {
        method: 'PATCH',
        headers: { 'Content-Type': 'application/offset+octet-stream', 'Upload-Offset': offset },
        body,
        bytes: body.size,
      });
      if (GONE.includes(response.status)) {
        attempt.save(undefined);
        throw lostUploadError(response);
      }
      const reached = offsetOf(response, offset + body.size);
      attempt.confirm(reached);
      if (reached <= offset) throw protocolError('the server took none of a chunk.', { response, retryable: true });
      offset = reached;
      attempt.save((checkpoint = { ...checkpoint, expiresAt: expiryOf(response) }));
    }
    return { ...response, reference: checkpoint.url };
  },

  discard: (attempt, checkpoint) => ask(attempt, checkpoint, { method: 'DELETE' }),
};

type Position = [checkpoint: Checkpoint, offset: number, response: TransferResponse];

/** Where the server stands with the upload of an earlier attempt, unless it has none. */
async function find(attempt: TusAttempt): Promise<Position | undefined> {
  const { checkpoint, upload } = attempt;
  if (!checkpoint) return;
  const response = await ask(attempt, checkpoint, { method: 'HEAD' });
  const length = response.headers['upload-length'];
  if (!GONE.includes(response.status) && (length === undefined || Number(length) === upload.size)) {
    return [checkpoint, offsetOf(response, upload.size), response];
  }
  attempt.save(undefined);
}

async function create(attempt: TusAttempt): Promise<Position> {
  const url = await attempt.endpoint();
  const response = await sendRequest(attempt, {
    method: 'POST',
    url,
    headers: {
      'Tus-Resumable': '1.0.0',
      'Upload-Length': attempt.upload.size,
      'Upload-Metadata': await metadata(attempt),
    },
  });
  const { location } = response.headers;
  if (!location) throw hiddenHeaderError('Location', response);
  const checkpoint = {
    url: new URL(location, response.url ?? absoluteUrl(url)).href,
    home: originOf(attempt.options.axios?.getUri({ url }) ?? url),
    expiresAt: expiryOf(response),
  };
  attempt.save(checkpoint);
  return [checkpoint, 0, response];
}

/** Servers differ in which names they read, so both of the usual pairs are sent. */
async function metadata(attempt: TusAttempt): Promise<string> {
  const { name, path, type } = attempt.upload;
  const relativePath = path === name ? undefined : path;
  const entries = fieldEntries({
    filename: name,
    filetype: type,
    name,
    type,
    relativePath,
    ...(await attempt.fields()),
  });
  const pairs = [...new Map(entries)].map(([key, value]) => {
    if (!/^[!-+\--~]+$/.test(key))
      throw configError(`"fields" has the name "${key}"; tus allows only ASCII without spaces or commas.`);
    return `${key} ${btoa(Array.from(new TextEncoder().encode(value), (byte) => String.fromCharCode(byte)).join(''))}`.trim();
  });
  return pairs.join(',');
}

/** A request to the upload's own URL. It resolves when that succeeds, or when the upload is gone. */
function ask(
  attempt: TusAttempt,
  { url, home }: Checkpoint,
  request: Omit<HttpRequest, 'url'>,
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
