import { classOf } from '../../platform/class-of.js';
import { expectFields } from './arrival.js';
import { readReply, type FormReply } from './form-reply.js';
import { sendByXhr } from './send-by-xhr.js';
import type { Send } from './submission.js';
import { announceReply, Transmission, type Purpose, type Result } from './transmit.js';

const WITHOUT_BODY = [204, 205, 304];

export interface FetchPurpose extends Purpose {
  /** The page hears `upload-submitted`, and may keep the reply from whoever asked. */
  announces?: boolean;
}

/** As `fetch`, and the chosen files in the body show their progress. A request without any is left to `fetch`. */
export async function trackedFetch(
  input: RequestInfo | URL,
  init: RequestInit = {},
  purpose: FetchPurpose = {},
): Promise<Response> {
  const encoded = !init.body && classOf(input) === 'Request' && (input as Request);
  const isForm = encoded && /^multipart\/form-data/i.test(encoded.headers.get('content-type') ?? '');
  // A Request gives its files back only by parsing its body, which WebKit cannot do.
  const body = isForm
    ? await encoded
        .clone()
        .formData()
        .catch(() => null)
    : init.body;
  const transmission = Transmission.of(body);
  if (!transmission) return fetch(input, init);

  // It checks the settings and fills in their defaults. The body is kept out, because it would be copied.
  const request = new Request(input, { ...init, body: new Blob() });
  const { url, method, credentials, signal } = request;
  signal.throwIfAborted();
  const headers = Object.fromEntries(request.headers);
  // It names the old body's boundary.
  if (isForm) delete headers['content-type'];
  const send = suitsXhr(request)
    ? sendByXhr({ url, method, headers, body, withCredentials: credentials === 'include' })
    : sendByFetch(request, { headers, body });
  signal.addEventListener('abort', () => transmission.stop());

  const result = await awaitFields(transmission.run(url, send, purpose));
  const { end, reply } = result;
  signal.throwIfAborted();
  if ('error' in end) throw new TypeError(`The request failed: ${end.error.message}`, { cause: end.error });
  if (!reply || (purpose.announces && !result.fromGateway && !(await announceReply(transmission.fields, reply))))
    throw new DOMException('The upload was cancelled.', 'AbortError');
  return responseOf(reply);
}

/** Whoever has asked may put the reply in the place of the form, even before the files are settled. */
export function awaitFields(running: Promise<Result>): Promise<Result> {
  expectFields(running.then(({ cameBack, handover }) => (cameBack ? handover : undefined)));
  return running;
}

/** XHR always follows redirects, sends the page's own cookies, and reads the reply. */
function suitsXhr({ url, redirect, credentials, mode, integrity }: Request): boolean {
  const isOwnOrigin = new URL(url).origin === origin;
  return redirect === 'follow' && !integrity && (isOwnOrigin ? credentials !== 'omit' : mode === 'cors');
}

/** Without progress. The rows still follow the reply. */
function sendByFetch(request: Request, init: RequestInit): Send {
  return async (_, signal) => {
    const original = await fetch(request, { ...init, signal });
    const { status, statusText, url, redirected } = original;
    const head = {
      status,
      statusText,
      headers: Object.fromEntries(original.headers),
      url: url || request.url,
      redirected,
    };
    return { ...(await readReply(head, await original.clone().blob())), original };
  };
}

function responseOf({ response, statusText, redirected, bytes, original }: FormReply): Response {
  if (original) return original;
  const { status, headers, url } = response;
  const type = new URL(url).origin === origin ? 'basic' : 'cors';
  // No constructor can set these.
  const complete = (made: Response): Response =>
    Object.defineProperties(made, {
      url: { value: url },
      redirected: { value: redirected },
      type: { value: type },
      clone: { value: () => complete(Response.prototype.clone.call(made)) },
    });
  // As a stream, because a blob's type would stand in for a header that the reply lacks.
  return complete(new Response(WITHOUT_BODY.includes(status) ? null : bytes.stream(), { status, statusText, headers }));
}
