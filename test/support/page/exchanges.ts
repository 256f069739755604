import { replaceMethod } from './replace.js';

/** One request as the page itself saw it. A proxy cannot tell whether a reply arrived in time to be heard. */
export interface Exchange {
  method: string;
  url: string;
  headers: Record<string, string>;
  /** The files and pieces of files in its body. */
  contents: Blob[];
  /** The order in which requests were sent and answered, on one counter. */
  sentAt: number;
  answeredAt?: number;
  status?: number;
  text?: string;
}

/** Records each XMLHttpRequest that a page makes during this test. */
export function recordExchanges(page = window): Exchange[] {
  const { prototype } = page.XMLHttpRequest;
  const exchanges: Exchange[] = [];
  const open = new WeakMap<XMLHttpRequest, Partial<Exchange>>();
  let clock = 0;

  function observe(name: string, note: (request: XMLHttpRequest, ...input) => void): void {
    replaceMethod(
      prototype,
      name,
      (original) =>
        function (...input) {
          note(this, ...input);
          return original.apply(this, input);
        },
    );
  }
  observe('open', (request, method, url) => open.set(request, { method, url, headers: {} }));
  observe('setRequestHeader', (request, name, value) => (open.get(request).headers[name.toLowerCase()] = value));
  observe('send', (request, body) => {
    const parts = body instanceof page.FormData ? [...body.values()] : [body];
    const contents = parts.filter((part) => part?.size);
    const exchange = { ...open.get(request), contents, sentAt: ++clock };
    exchanges.push(exchange);
    request.addEventListener('load', () =>
      Object.assign(exchange, { answeredAt: ++clock, status: request.status, text: request.responseText }),
    );
  });
  return exchanges;
}
