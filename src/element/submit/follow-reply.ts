import { nameFromDisposition, nameFromUrl } from '../../download/file-name.js';
import type { Field } from './fields.js';
import { charsetOf, isAttachment, type FormReply } from './form-reply.js';
import { allowsFrames, hasOwnPolicy, mayTakeOrigin } from './reply-rights.js';
import { withoutHash } from './send-by-xhr.js';
import { findRoute, showPage } from './show-page.js';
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
  const route = await findRoute(view);
  return mayVisit && route.by === 'swap' ? visit(view, url) : showPage(route, result, reply, fields, url);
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
