import type { Attempt } from '../queue/attempt.js';
import { TransferError } from '../queue/errors.js';
import type { Transfer } from '../queue/transfer.js';
import type { TransferResponse } from '../queue/transport.js';
import { noteAnswer, noteRequest } from '../transports/connectivity.js';
import { toResponse } from '../transports/exchange.js';
import { checkedHeaders } from '../transports/http.js';
import { protocolError } from '../transports/protocol-error.js';
import { isWebPage, replyError } from '../transports/server-message.js';
import { withinSpeedLimit } from '../transports/speed-limit.js';
import { absoluteUrl } from '../transports/url.js';
import { nameFromDisposition } from './file-name.js';
import type { DownloadTarget } from './options.js';
import { Sink } from './sink.js';

/** Stands in for the length of a reply, which may be unknown. */
const ENDLESS = 2 ** 50;
const REPORT_MS = 50;
/** Types that servers and CDNs compress on the way. */
const OFTEN_ENCODED = /^text\/|json|xml|javascript|wasm|csv/i;

interface Checkpoint {
  /** A strong ETag or a date, for `If-Range`. */
  validator: string;
}

type DownloadAttempt = Attempt<Checkpoint>;

const sinks = new WeakMap<Transfer, Sink>();

function brokenError(cause?: unknown): TransferError {
  return new TransferError('network', 'errorDownload', { cause });
}

export function discardDownload(download: Transfer, target: DownloadTarget): void {
  (sinks.get(download) ?? new Sink(download, target)).abort();
  sinks.delete(download);
}

/** One attempt at a download. It uses fetch, because XHR can only gather a reply in memory. */
export async function fetchDownload(
  attempt: DownloadAttempt,
  url: string,
  target: DownloadTarget,
): Promise<TransferResponse> {
  const { upload: download, checkpoint } = attempt;
  const sink = sinks.get(download) ?? new Sink(download, target);
  sinks.set(download, sink);
  // Asking from the last byte that it has keeps a download that broke at its very end from getting a 416.
  const from = checkpoint && sink.written ? Math.min(sink.written, (download.size ?? Infinity) - 1) : undefined;
  const reply = await ask(
    attempt,
    url,
    from === undefined ? {} : { range: `bytes=${from}-`, 'if-range': checkpoint!.validator },
  );
  const response = toResponse(reply.status, Object.fromEntries(reply.headers), '');
  const { headers } = response;
  const validator = /^"/.test(headers.etag ?? '') ? headers.etag : headers['last-modified'];
  const same =
    checkpoint !== undefined && (validator ?? (reply.status === 206 && checkpoint.validator)) === checkpoint.validator;

  if (
    reply.status === 416 ||
    (reply.status === 206 && from !== undefined && !(same && continues(headers, from, download.size)))
  ) {
    attempt.save(undefined);
    throw new TransferError('protocol', 'errorChanged', { response, retryable: true });
  }
  if (!reply.ok) throw replyError(toResponse(reply.status, headers, await reply.text().catch(() => '')));
  if (reply.redirected && isWebPage(response) && !headers['content-disposition'] && !/\.html?$/i.test(download.name)) {
    throw new TransferError('http', 'errorRedirected', { response });
  }
  if (reply.status === 206 && from === undefined)
    throw protocolError('it sent a part, which was not asked for.', { response });

  const start = reply.status === 206 ? from! : 0;
  // A server that ignores Range sends an unchanged file whole, and what was written of it is passed over.
  if (!same || !sink.written) {
    if (!sink.canRestart) throw new TransferError('protocol', 'errorChanged', { response });
    download.rename(
      target.name ?? nameFromDisposition(headers['content-disposition']) ?? download.name,
      headers['content-type'],
    );
    attempt.confirm(0);
    attempt.resize(lengthOf(reply));
    await sink.restart();
  }
  // Ranges count encoded bytes, which the page never sees.
  attempt.save(validator && download.size !== null ? { validator } : undefined);
  await drain(attempt, reply, sink, sink.written - start);

  // Across origins a Content-Encoding may be hidden, and then only the browser can check the length.
  if (sink.written < download.size! && (reply.type !== 'cors' || reply.status === 206)) throw brokenError();
  attempt.resize(sink.written);
  const body = await sink.close();
  sinks.delete(download);
  return { ...response, body, url: reply.url };
}

async function ask(attempt: DownloadAttempt, url: string, range: Record<string, string>): Promise<Response> {
  const { options, signal, watchdog } = attempt;
  const { origin, href } = absoluteUrl(url);
  const own = Object.entries(checkedHeaders(await attempt.headers())).filter(
    (entry): entry is [string, string] => entry[1] !== false,
  );
  const answered = watchdog.expectReply();
  try {
    noteRequest(attempt, origin);
    const credentials = options.withCredentials ? 'include' : 'same-origin';
    const reply = await fetch(href, {
      headers: { ...Object.fromEntries(own), ...range },
      credentials,
      signal,
      cache: 'no-store',
    });
    noteAnswer(origin);
    return reply;
  } catch (cause) {
    throw brokenError(cause);
  } finally {
    answered();
  }
}

/** Whether a 206 goes on from `from` in a file of the known size. Across origins `Content-Range` may be hidden. */
function continues(headers: Record<string, string>, from: number, size: number | null): boolean {
  const [, start, total] = /^bytes (\d+)-\d+\/(\d+|\*)/.exec(headers['content-range'] ?? '') ?? [];
  if (start === undefined) return Number(headers['content-length']) === size! - from;
  return Number(start) === from && (total === '*' || Number(total) === size);
}

/** The decoded length of a whole reply, when `Content-Length` can be believed to be that. */
function lengthOf({ headers, type }: Response): number | null {
  const length = headers.get('content-length') ?? '';
  const encoding = headers.get('content-encoding');
  const encoded = encoding
    ? encoding !== 'identity'
    : type === 'cors' && OFTEN_ENCODED.test(headers.get('content-type') ?? '');
  return encoded || !/^\d+$/.test(length) ? null : Number(length);
}

/** Moves the reply's body into the sink, past the first `skip` bytes, no faster than the sink and the limit allow. */
async function drain(attempt: DownloadAttempt, { body }: Response, sink: Sink, skip: number): Promise<void> {
  const { upload: download, signal } = attempt;
  const start = sink.written;
  attempt.confirm(start);
  const reader = body?.getReader();
  const flight = attempt.track(ENDLESS);
  let reportedMs = 0;
  const report = (): void => {
    if (sink.written > (download.size ?? Infinity)) {
      attempt.resize(null);
      attempt.upload.checkpoint = undefined;
    }
    flight.acknowledge(sink.written - start);
    reportedMs = performance.now();
  };
  try {
    while (reader) {
      // Only a wait for the network can be a stall, and not one for the sink or the limit.
      flight.expectBytes(true);
      const { done, value } = await reader.read().catch((cause: unknown) => {
        throw brokenError(cause);
      });
      flight.expectBytes(false);
      if (done) break;
      let bytes = value.subarray(Math.min(skip, value.length));
      skip -= value.length - bytes.length;
      while (bytes.length) {
        const piece = bytes.subarray(0, attempt.chunkBytes(bytes.length));
        if (attempt.queue.options.maxSpeed) await withinSpeedLimit(attempt, piece.length);
        signal.throwIfAborted();
        await sink.write(piece);
        bytes = bytes.subarray(piece.length);
        if (performance.now() - reportedMs > REPORT_MS) report();
      }
    }
  } finally {
    report();
    flight.end(false);
    attempt.confirm(sink.written);
  }
}
