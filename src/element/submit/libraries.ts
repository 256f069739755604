import { randomId } from '../../platform/random-id.js';
import { fields } from './fields.js';
import type { FormReply } from './form-reply.js';
import { followXhr } from './send-by-xhr.js';
import { awaitFields, trackedFetch } from './tracked-fetch.js';
import { Transmission } from './transmit.js';

// Turbo and htmx send their own forms and show their own replies. They are only lent a request that reports progress.

interface TurboRequest {
  url: URL;
  fetchOptions: RequestInit;
  fetchRequest?: { readonly response: Promise<Response> };
}

interface TurboWindow {
  Turbo?: { session?: { recentRequests?: Set<string> } };
}

function lendToTurbo({ detail, target }: CustomEvent<TurboRequest>): void {
  if (detail.fetchRequest || !Transmission.of(detail.fetchOptions.body)) return;
  const action = new URL((target as Element).getAttribute?.('action') ?? '', document.baseURI);
  let response: Promise<Response> | undefined;
  const send = (): Promise<Response> => {
    const { url, fetchOptions } = detail;
    // By this id Turbo knows a broadcast refresh that its own request has caused.
    const id = randomId();
    (window as TurboWindow).Turbo?.session?.recentRequests?.add(id);
    const headers = new Headers(fetchOptions.headers);
    headers.append('X-Turbo-Request-Id', id);
    // A button with an action of its own, such as Preview, whose reply is shown beside the form.
    const isAside = ({ redirected, kind }: FormReply): boolean =>
      !redirected && kind !== 'empty' && url.pathname !== action.pathname;
    return trackedFetch(url, { ...fetchOptions, headers }, { announces: true, isAside });
  };
  detail.fetchRequest = {
    // Turbo reads it when it would send, which is later if a listener has paused the request.
    get response() {
      return (response ??= send());
    },
  };
}

/** htmx includes the whole form in the request of any of its fields, as when one is checked while it is typed in. */
function isFieldRequest(source: EventTarget | null): boolean {
  const senders = 'form, button, a, input:is([type=submit], [type=button], [type=image], [type=file])';
  return !(source as Element).matches(senders) && ![...fields].some(({ host }) => host === source);
}

/** htmx 1 and 2 have an XHR of their own. Only its `send` sees the body that extensions have made. */
function followHtmx({ detail, target }: CustomEvent<{ xhr?: XMLHttpRequest; requestConfig?: { path: string } }>): void {
  const { xhr, requestConfig } = detail;
  if (!xhr || !fields.size) return;
  const send = xhr.send.bind(xhr);
  xhr.send = (body) => {
    const transmission = Transmission.of(body);
    if (transmission) {
      const url = new URL(requestConfig?.path ?? '', document.baseURI).href;
      const request = followXhr(xhr, url);
      void request.aborted.then(() => transmission.stop());
      const running = transmission.run(url, request.send, { isAside: () => isFieldRequest(target) });
      void awaitFields(running).then(({ reply }) => reply ?? xhr.abort());
    }
    send(body);
  };
}

function lendToHtmx4({ detail: { ctx }, target }: CustomEvent<{ ctx?: { fetch?: typeof fetch } }>): void {
  if (ctx) ctx.fetch ??= (input, init) => trackedFetch(input, init, { isAside: () => isFieldRequest(target) });
}

const LISTENERS = {
  'turbo:before-fetch-request': lendToTurbo,
  'htmx:beforeSend': followHtmx,
  'htmx:config:request': lendToHtmx4,
};

/** Listens for as long as any field is in the page. */
export function serveLibraries(): void {
  for (const [type, listener] of Object.entries(LISTENERS)) {
    if (fields.size) addEventListener(type, listener as EventListener);
    else removeEventListener(type, listener as EventListener);
  }
}
