import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import { TransferError } from '../transfer/errors.js';
import { noteAnswer, noteRequest } from '../transports/http/connectivity.js';
import { checkedHeaders } from '../transports/http/headers.js';
import { absoluteUrl } from '../transports/http/url.js';
import { continues, validatorOf } from './reply-headers.js';

/** What it takes to ask for the rest of a file. */
export interface Checkpoint {
  validator: string;
  length: number;
  /** A part could not be read, so the file is asked for whole. */
  indivisible?: boolean;
}

export function brokenError(cause?: unknown, retryable?: boolean): TransferError {
  return new TransferError('network', 'errorDownload', { cause, retryable });
}

const controllers = new WeakMap<Response, AbortController>();

/** Ends a reply that is no longer wanted. In Firefox, cancelling its body would leave the connection open. */
export function giveUp(reply?: Response): void {
  if (reply) controllers.get(reply)!.abort();
}

export async function request(attempt: RunningAttempt, url: string, range?: Record<string, string>): Promise<Response> {
  const { options, signal, watchdog } = attempt;
  const { origin, href } = absoluteUrl(url);
  const own = Object.entries(checkedHeaders(await attempt.headers())).filter(
    (entry): entry is [string, string] => entry[1] !== false,
  );
  signal.throwIfAborted();
  const controller = new AbortController();
  signal.addEventListener('abort', () => controller.abort(), { signal: controller.signal });
  const answered = watchdog.expectReply();
  try {
    noteRequest(attempt.upload, origin);
    const reply = await fetch(href, {
      headers: { ...Object.fromEntries(own), ...range },
      credentials: options.withCredentials ? 'include' : 'same-origin',
      signal: controller.signal,
      cache: 'no-store',
    });
    noteAnswer(origin);
    controllers.set(reply, controller);
    return reply;
  } catch (cause) {
    throw brokenError(cause);
  } finally {
    answered();
  }
}

/** Asks for the bytes from `from` up to `end`. A 206 that it returns is that part of the same file; a 200 is any file. */
export async function requestPart(
  attempt: RunningAttempt,
  url: string,
  from: number,
  end: number,
  { validator, length }: Checkpoint,
): Promise<Response | undefined> {
  const range = `bytes=${from}-${end < length ? end - 1 : ''}`;
  // Another origin may refuse `If-Range` in a preflight, which `Range` alone does not need. A browser also rejects a
  // part that turns out to be encoded. To the page both look like a network fault.
  const refusable = absoluteUrl(url).origin !== globalThis.location?.origin;
  const refused = (error: TransferError): undefined => {
    if (!refusable || error.code !== 'network' || attempt.signal.aborted) throw error;
  };
  const guarded = await request(attempt, url, { range, 'if-range': validator }).catch(refused);
  const reply = guarded ?? (await request(attempt, url, { range }).catch(refused));
  if (reply && reply.status !== 206 && reply.status !== 416) return reply;
  if (reply?.status === 206 && continues(reply, from, end, length)) {
    // Some servers ignore `If-Range`, and some that honour it do not repeat the validator.
    if ((validatorOf(reply) ?? (guarded && validator)) === validator) return reply;
  }
  giveUp(reply);
}
