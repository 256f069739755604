import type { TransferResponse } from '../../transfer/response.js';
import { keepPageForBack } from './page-history.js';
import { replyPolicy } from './read-page.js';

interface Turbo {
  cache?: { clear(): void };
  visit(url: string, options: object): void;
}

function turboOf(view: Window): Turbo | undefined {
  const { Turbo } = view as { Turbo?: Turbo & { session?: { drive?: boolean } } };
  return Turbo?.session?.drive === false ? undefined : Turbo;
}

/** Goes to where a redirect led. Turbo shows the reply that is already here, as it does after its own submits. */
export async function visitPage(view: Window, page: Document | undefined, response: TransferResponse): Promise<void> {
  if (page && turboOf(view)) return showPage(view, page, response, { url: response.url });
  // Only another URL, or a reload, loads anything.
  if (view.location.hash && view.location.href.split('#')[0] === response.url) view.location.reload();
  else view.location.assign(response.url!);
}

interface HistoryOptions {
  /** Without it the address stays, so that a reload gives the form again. */
  url?: string;
  /** Back gives the present page, although the address stays. Turbo keeps the history in its own way. */
  keepForBack?: boolean;
}

/** Puts a reply in the place of the page. */
export async function showPage(
  view: Window,
  page: Document,
  response: TransferResponse,
  { url, keepForBack }: HistoryOptions,
): Promise<void> {
  const { document, history, location } = view;
  const moves = url !== undefined && url !== location.href.split('#')[0];
  const turbo = turboOf(view);
  if (turbo) {
    const loaded = new Promise((resolve) => document.addEventListener('turbo:load', resolve, { once: true }));
    turbo.cache?.clear();
    const given = { statusCode: 200, responseHTML: response.text };
    turbo.visit(url ?? location.href, { action: moves ? 'advance' : 'replace', response: given });
    return void (await loaded);
  }
  if (keepForBack) keepPageForBack(view);
  if (moves) {
    history.pushState(null, '', url);
    // The entries on either side share this document, so the browser would only change the address.
    const shown = location.pathname + location.search;
    view.addEventListener('popstate', () => location.pathname + location.search !== shown && location.reload());
  }
  // The reply's relative URLs are meant for the address that it came from.
  if (!page.querySelector('base[href]') && new URL('.', response.url).href !== new URL('.', location.href).href) {
    page.head.prepend(Object.assign(page.createElement('base'), { href: response.url }));
  }
  await swapDocument(document, page, response);
  view.scrollTo(0, 0);
  document.querySelector<HTMLElement>('[autofocus]')?.focus();
}

/** Keeps the scripts that have run, with their listeners: a module would not run a second time. */
async function swapDocument(document: Document, page: Document, response: TransferResponse): Promise<void> {
  const signature = (element: Element): string => element.outerHTML.replace(/ nonce="[^"]*"/, '');
  const loadedUrls = new Set([...document.scripts].map(({ src }) => src).filter(Boolean));
  const ranBefore = new Set([...document.scripts].map(({ text }) => text.replace(/^\{(.*)\n\}$/s, '$1')));
  const nonce = document.querySelector<HTMLElement>('script[nonce]')?.nonce ?? '';
  const policy = response.headers['content-security-policy'] ?? '';
  // Only what the reply's own policy trusts gets this page's nonce.
  for (const element of page.querySelectorAll<HTMLElement>('[nonce]')) {
    if (policy.includes(`'nonce-${element.getAttribute('nonce') || element.nonce}'`))
      element.setAttribute('nonce', nonce);
  }
  const wanted = new Map([...page.head.children].map((element) => [signature(element), element]));
  for (const element of [...document.head.children]) {
    // Scripts add styles of their own to the head.
    if (!wanted.delete(signature(element)) && !element.matches('script, style')) element.remove();
  }
  const inert = [...wanted.values(), ...page.body.querySelectorAll('script')].filter(
    (element) => element.localName === 'script',
  );
  document.head.append(...wanted.values());
  for (const { name, value } of page.documentElement.attributes) document.documentElement.setAttribute(name, value);
  document.body = page.body;
  for (const script of inert as HTMLScriptElement[])
    if (!loadedUrls.has(script.src)) await runScript(script, ranBefore.has(script.text));
  document.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));
  (document.defaultView as { htmx?: { process(root: Element): void } }).htmx?.process(document.body);
}

/** A parsed script never runs, so it is made anew. Resolves when the next may follow. */
function runScript(inert: HTMLScriptElement, ranBefore: boolean): Promise<unknown> | undefined {
  const script = inert.ownerDocument.createElement('script');
  const { text, type } = inert;
  const isClassic = /^(|(text|application)\/javascript)$/i.test(type);
  if (!isClassic && type !== 'module') return;
  for (const { name, value } of inert.attributes) {
    if (name === 'src') script.src = replyPolicy().createScriptURL(value);
    else if (!name.startsWith('on')) script.setAttribute(name, value);
  }
  script.nonce = inert.getAttribute('nonce') || inert.nonce;
  // A script that ran on the last page could not declare its constants a second time.
  const seen = isClassic && ranBefore && /\b(const|let|class)\b/.test(text);
  script.text = replyPolicy().createScript(seen ? `{${text}\n}` : text);
  const loading = script.src && !inert.noModule && new Promise((resolve) => (script.onload = script.onerror = resolve));
  inert.replaceWith(script);
  return loading || undefined;
}
