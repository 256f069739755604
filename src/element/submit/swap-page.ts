import type { TransferResponse } from '../../transfer/response.js';
import { replyPolicy } from './read-page.js';
import { headerTags } from './reply-rights.js';

/** Puts a reply in the place of the page, in the same window. This is for a page that may not have a new document. */
export async function swapPage(view: Window, page: Document, response: TransferResponse): Promise<void> {
  // A parser without scripting has made elements of what a browser would ignore.
  for (const fallback of page.querySelectorAll('noscript')) fallback.replaceChildren();
  await swapDocument(view.document, page, response);
  view.scrollTo(0, 0);
  view.document.querySelector<HTMLElement>('[autofocus]')?.focus();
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
  for (const attributes of headerTags(response)) {
    const meta = document.createElement('meta');
    if (nonce) attributes.content = attributes.content!.replace(/'nonce-[^']*'/g, `'nonce-${nonce}'`);
    for (const [name, value] of Object.entries(attributes)) meta.setAttribute(name, value);
    document.head.append(meta);
  }
  document.head.append(...wanted.values());
  for (const { name, value } of page.documentElement.attributes) document.documentElement.setAttribute(name, value);
  document.body = page.body;
  for (const script of inert as HTMLScriptElement[])
    if (!loadedUrls.has(script.src)) await runScript(script, ranBefore.has(script.text));
  document.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));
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
