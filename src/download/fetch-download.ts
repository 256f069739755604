import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import { TransferError } from '../transfer/errors.js';
import type { TransferResponse } from '../transfer/response.js';
import type { Transfer } from '../transfer/transfer.js';
import { toResponse } from '../transports/http/exchange.js';
import { absoluteUrl } from '../transports/http/url.js';
import { protocolError } from '../transports/replies/protocol-error.js';
import { replyError } from '../transports/replies/reply-error.js';
import { isWebPage } from '../transports/replies/web-page.js';
import { drain } from './drain.js';
import { watchEncodedLength } from './encoded-length.js';
import { nameFromDisposition } from './file-name.js';
import type { DownloadTarget } from './options.js';
import { readFile } from './read-file.js';
import { declaredLength, leastSize, mayBeEncoded, sizeOf, validatorOf } from './reply-headers.js';
import { brokenError, request, requestPart, type Checkpoint } from './request.js';
import { Sink } from './sink.js';

const sinks = new WeakMap<Transfer, Sink>();

export function discardDownload(download: Transfer, target: DownloadTarget): void {
  (sinks.get(download) ?? new Sink(download, target)).abort();
  sinks.delete(download);
}

/** One attempt at a download. It uses fetch, because XHR can only gather a reply in memory. */
export async function fetchDownload(
  attempt: RunningAttempt<Checkpoint>,
  url: string,
  target: DownloadTarget,
): Promise<TransferResponse> {
  const { upload: download, signal } = attempt;
  const sink = sinks.get(download) ?? new Sink(download, target);
  sinks.set(download, sink);
  const checkpoint = sink.written ? attempt.checkpoint : undefined;
  if (!checkpoint && !sink.canRestart) throw brokenError(undefined, false);

  // WebKit passes on a part with a hidden encoding as it is. Asking for a few bytes again shows that.
  const overlap = download.size === null ? sink.tail.length : 0;
  // Asking for at least the last byte keeps a download that broke at its very end from getting a 416.
  const from = checkpoint ? Math.min(sink.written - overlap, checkpoint.length - 1) : 0;
  // More bytes than the length show a hidden encoding, and ranges count encoded bytes, which the page never sees.
  const ranged = checkpoint && !checkpoint.indivisible && sink.written <= checkpoint.length;
  const rest = ranged ? await requestPart(attempt, url, from, checkpoint.length, checkpoint) : undefined;
  const reply = rest ?? (await request(attempt, url));
  const response = await accept(attempt, reply);
  const partial = reply.status === 206;
  if (partial && !rest) throw protocolError('it sent a part, which was not asked for.', { response });
  signal.throwIfAborted();

  const validator = validatorOf(reply);
  const length = declaredLength(reply);
  // A server that ignores `Range` sends an unchanged file whole, and what was written of it is passed over.
  const unchanged = checkpoint && validator === checkpoint.validator && length === checkpoint.length;
  if (!partial && !unchanged) {
    if (!sink.canRestart) throw new TransferError('protocol', 'errorChanged', { response });
    const { 'content-disposition': disposition, 'content-type': type } = response.headers;
    download.rename(target.name ?? nameFromDisposition(disposition) ?? download.name, type);
    attempt.rewind(0);
    attempt.resize(sizeOf(reply, download.name));
    attempt.save(validator && length ? { validator, length } : undefined);
    await attempt.waitFor('to', sink.restart(), { unlimited: true });
  }
  const offset = partial ? from : 0;
  const divisible = download.size !== null && (partial || !unchanged);
  const body = readFile(attempt, url, reply, offset, divisible ? attempt.checkpoint : undefined);
  const encodedLength = !partial && mayBeEncoded(reply) && Number(response.headers['content-length']);
  const brokeOff = encodedLength && watchEncodedLength(absoluteUrl(url).href, attempt.startMs, encodedLength, signal);
  const had = sink.written;
  await drain(attempt, body, sink, had - offset).catch((error: unknown) => {
    // A part of a file whose encoding is hidden cannot be decoded, which Firefox and WebKit show only now.
    if (partial && download.size === null && sink.written === had) attempt.save({ ...checkpoint!, indivisible: true });
    throw error;
  });

  if (sink.written < (partial ? checkpoint!.length : leastSize(reply)) || (brokeOff && (await brokeOff())))
    throw brokenError();
  signal.throwIfAborted();
  attempt.resize(sink.written);
  // Closing cannot be taken up again, so from here on a pause leaves it to finish.
  download.save(undefined);
  const file = await sink.close(signal);
  if (!signal.aborted) sinks.delete(download);
  return { ...response, body: file, url: reply.url };
}

/** Throws unless the reply holds the file. */
async function accept({ upload, watchdog }: RunningAttempt, reply: Response): Promise<TransferResponse> {
  const headers = Object.fromEntries(reply.headers);
  if (!reply.ok) {
    watchdog.expectReply();
    throw replyError(toResponse(reply.status, headers, await reply.text().catch(() => '')));
  }
  const response = toResponse(reply.status, headers, '');
  if (reply.redirected && isWebPage(response) && !headers['content-disposition'] && !/\.html?$/i.test(upload.name)) {
    throw new TransferError('http', 'errorRedirected', { response });
  }
  return response;
}
