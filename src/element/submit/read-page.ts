import type { TransferResponse } from '../../transfer/response.js';
import { isWebPage } from '../../transports/replies/server-message.js';

/** What form libraries mark a field or a message with. */
const ERROR_MARKS =
  '[aria-invalid=true], .errorlist, .field_with_errors, #error_explanation, .is-invalid, .invalid-feedback, .alert-danger, .has-error, .error, .errors';

interface HtmlPolicy {
  createHTML(text: string): string;
  createScript(text: string): string;
  createScriptURL(text: string): string;
}

let policy: HtmlPolicy | undefined;

/** Vouches, under Trusted Types, for a reply of the page's own server. It throws if the page does not allow this policy. */
export function replyPolicy(): HtmlPolicy {
  const same = (text: string): string => text;
  const rules = { createHTML: same, createScript: same, createScriptURL: same };
  const { trustedTypes } = globalThis as {
    trustedTypes?: { createPolicy(name: string, rules: HtmlPolicy): HtmlPolicy };
  };
  return (policy ??= trustedTypes?.createPolicy('upload-progress', rules) ?? rules);
}

/** The reply as a document, if it is a page that can be shown. */
export function parsePage(response: TransferResponse): Document | undefined {
  const { text = '', headers } = response;
  if (!isWebPage(response) || !text.trim() || typeof response.body !== 'string') return;
  if (/^\s*attachment|turbo-stream/i.test(`${headers['content-disposition'] ?? ''} ${headers['content-type']}`)) return;
  try {
    return new DOMParser().parseFromString(replyPolicy().createHTML(text), 'text/html');
  } catch {
    // The page's security policy forbids it.
  }
}

/** The uploaders of a page that send files under this name with their form. */
export function uploadersNamed(page: Document, name: string): HTMLElement[] {
  return [...page.querySelectorAll<HTMLElement>('upload-progress')].filter(
    (element) =>
      (element.querySelector('input[type=file]')?.getAttribute('name') ?? element.getAttribute('name')) === name,
  );
}

/**
 * Whether a page is the form again, with errors. Django and plain PHP send that as a 200, and Laravel after a redirect.
 * A form that comes back without a redirect counts as refused unless the page says otherwise.
 */
export function isFormWithErrors(page: Document, fieldNames: string[], redirected?: boolean): boolean {
  if (!fieldNames.some((name) => uploadersNamed(page, name).length)) return false;
  const marked = [...page.querySelectorAll(ERROR_MARKS)].some(
    (mark) => mark.textContent.trim() || mark.matches('input, textarea, select'),
  );
  return marked || (!redirected && !page.querySelector('[class*=success], [id*=success]'));
}
