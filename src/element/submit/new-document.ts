import type { TransferResponse } from '../../transfer/response.js';
import { headerTags } from './reply-rights.js';

// When a `javascript:` URL gives text, the browser parses that as a new document, in a new window, at the same address.

const SOURCE = 'upload-progress.source';
/** A browser that refuses the URL without a word is waited for this long. */
const PATIENCE_MS = 5000;

/** What may come before the first tag without changing the document's mode. */
const PROLOGUE = /^(?:\s|<!--.*?-->|<\?[^>]*>)*<!doctype[^>]*>|^/is;

/** Firefox gives a document the encoding windows-1252 if that can hold its text, and its forms would be sent in it. */
const NOT_LATIN = '\u2713';

function navigateTo(view: Window, source: () => string | void): void {
  (view as unknown as Record<symbol, unknown>)[Symbol.for(SOURCE)] = source;
  view.location.replace(`javascript:window[Symbol.for('${SOURCE}')]()`);
}

/** Finds out whether the page's security policy allows such a URL, with one that gives nothing. */
export function allowsScriptUrl(view: Window): Promise<boolean> {
  const listening = new AbortController();
  return new Promise<boolean>((resolve) => {
    const onViolation = ({ disposition, effectiveDirective }: SecurityPolicyViolationEvent): void => {
      // Another violation may come at the same time, so the URL still gets its turn.
      if (disposition === 'enforce' && /script/.test(effectiveDirective)) setTimeout(resolve, 50, false);
    };
    view.addEventListener('securitypolicyviolation', onViolation, { capture: true, signal: listening.signal });
    setTimeout(resolve, PATIENCE_MS, false);
    navigateTo(view, () => resolve(true));
  })
    .catch(() => false)
    .finally(() => listening.abort());
}

/** A reply's markup, in which `script` runs first, and then tags do the work of the reply's headers. */
export function withOpening(response: TransferResponse, script: string): string {
  const quoted = (value: string): string => `"${value.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`;
  const tags = headerTags(response).map(
    (attributes) =>
      `<meta ${Object.entries(attributes)
        .map(([name, value]) => `${name}=${quoted(value)}`)
        .join(' ')}>`,
  );
  const opening = `<script>/* ${NOT_LATIN} */${script}</script>${tags.join('')}`;
  return response.text!.replace(PROLOGUE, (prologue) => prologue + opening);
}

export function navigateByScript(view: Window, markup: string, onLeave: () => void): void {
  navigateTo(view, () => (onLeave(), markup));
}
