import { nameFromDisposition, nameFromUrl } from '../../download/file-name.js';
import { expectFields } from './arrival.js';
import type { Field } from './fields.js';
import { charsetOf, isAttachment, type FormReply } from './form-reply.js';
import { storeHandover } from './handover-store.js';
import { allowsNewDocument, loadDocument } from './new-document.js';
import { addEntry, entryScript, guardEntry, newLabels } from './page-history.js';
import { allowsFrames, hasOwnPolicy, mayTakeOrigin } from './reply-rights.js';
import { withoutHash } from './send-by-xhr.js';
import { swapPage } from './swap-page.js';
import type { Result } from './transmit.js';

/** How long a blob's URL stays valid. By then the browser has begun to read it. */
const BLOB_URL_MS = 60_000;

/** Does with a form's reply what the browser would have. Resolves with whether the page is leaving. */
export async function followReply(result: Result, reply: FormReply, fields: Field[], sentTo: string): Promise<boolean> {
  const { host } = fields[0]!;
  const view = host.ownerDocument.defaultView!;
  const { response, redirected, kind, markup } = reply;
  // A redirect keeps the fragment of the URL that was asked for.
  const url = response.url + new URL(sentTo).hash;
  const mayShow = mayTakeOrigin(view, response);
  if (kind === 'empty' || kind === 'data') return false;
  if (isAttachment(response)) return save(reply);
  // The rows tell of a refusal that is no page.
  if (kind !== 'page' && result.kept) return false;
  // XML and SVG can have scripts, so only the browser may show them, with their own headers.
  if (kind === 'download' && !(redirected && /[/+]xml$/.test(reply.type))) return save(reply);
  if (redirected && !(markup && mayShow && allowsFrames(view, response))) return visit(view, url);
  if (!mayShow) return save(reply);
  if (!allowsFrames(view, response)) return false;
  if (kind === 'inline') return visit(view, blobUrl(reply, reply.type));
  if (!markup) return false;

  const { afterSubmit } = host;
  const mayVisit = redirected && (afterSubmit === 'visit' ? !result.kept : afterSubmit !== 'show' && !result.cameBack);
  if (mayVisit && (afterSubmit === 'visit' || hasOwnPolicy(response))) return visit(view, url);
  const asNewDocument = await allowsNewDocument(view);
  if (mayVisit && !asNewDocument) return visit(view, url);

  const labels = newLabels(view, host.form ? [host.form] : []);
  const { handover, cameBack, kept } = result;
  // After an error page, the way to the form is Back.
  const heir = cameBack ? asNewDocument && labels.reply : kept && labels.form;
  if (heir) {
    heir.awaitsHandover = true;
    await storeHandover(heir.id, { ...handover, refused: handover.refused || !cameBack });
  }
  if (asNewDocument) {
    addEntry(view, url, labels.form, {
      ...labels.reply,
      awaitsHandover: false,
      handover: cameBack ? handover : undefined,
    });
    // The old document is never shown again, and its fields are to say so to whoever still has them.
    const leave = (): void => fields.forEach((field) => field.host.remove());
    loadDocument(view, response, entryScript(labels.reply), leave);
    return true;
  }
  addEntry(view, url, labels.form, labels.reply);
  guardEntry(labels.reply);
  if (cameBack) expectFields(Promise.resolve(handover));
  await swapPage(view, markup, response);
  return false;
}

function visit({ location }: Window, url: string): true {
  // Only another URL, or a reload, loads anything.
  if (url.includes('#') && withoutHash(location.href) === withoutHash(url)) location.reload();
  else location.assign(url);
  return true;
}

function blobUrl({ bytes, response }: FormReply, type: string): string {
  const charset = charsetOf(response.headers['content-type']);
  const url = URL.createObjectURL(new Blob([bytes], { type: charset ? `${type};charset=${charset}` : type }));
  setTimeout(() => URL.revokeObjectURL(url), BLOB_URL_MS);
  return url;
}

function save(reply: FormReply): false {
  const { response, type } = reply;
  const name = nameFromDisposition(response.headers['content-disposition']);
  const link = document.createElement('a');
  // A blob has the page's origin, so it must not be one that a browser would run.
  link.href = blobUrl(reply, /html|xml$/.test(type) ? 'application/octet-stream' : type);
  link.download = name ?? nameFromUrl(response.url) ?? 'download';
  link.click();
  return false;
}
