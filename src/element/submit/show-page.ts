import { expectFields } from './arrival.js';
import { findFrameUrl, navigateByBlob, needsRealNavigation } from './blob-document.js';
import type { Field } from './fields.js';
import type { FormReply } from './form-reply.js';
import { dropHandover, storeHandover } from './handover-store.js';
import { allowsScriptUrl, navigateByScript, withOpening } from './new-document.js';
import { addEntry, arrivalScript, guardEntry, guardScript, labelEntry, newLabels } from './page-history.js';
import { swapPage } from './swap-page.js';
import type { Result } from './transmit.js';

/** How a reply can be shown in a window: as a new document, in one of two ways, or else in the old one. */
export type Route = { by: 'blob'; frameUrl: string } | { by: 'script' } | { by: 'swap' };

export async function findRoute(view: Window): Promise<Route> {
  // Either way runs an inline script.
  if (!(await allowsScriptUrl(view))) return { by: 'swap' };
  if (!needsRealNavigation(view)) return { by: 'script' };
  const frameUrl = await findFrameUrl(view);
  return frameUrl ? { by: 'blob', frameUrl } : { by: 'swap' };
}

/** Shows a reply at this address, and passes on what the fields held. Resolves with whether the document is leaving. */
export async function showPage(
  route: Route,
  result: Result,
  { response, markup }: FormReply,
  fields: Field[],
  url: string,
): Promise<boolean> {
  const { host } = fields[0]!;
  const view = host.ownerDocument.defaultView!;
  const { handover, cameBack, kept } = result;
  const labels = newLabels(view, host.form ? [host.form] : []);
  // After an error page, the way to the form is Back.
  const recipient = cameBack ? route.by !== 'swap' && labels.reply : kept && labels.form;
  if (recipient) {
    recipient.awaitsHandover = true;
    const anySize = route.by === 'blob' && cameBack && kept;
    await storeHandover(recipient.id, { ...handover, refused: handover.refused || !cameBack }, anySize);
  }
  labelEntry(view, labels.form);
  // A document that is never shown again has its fields say so, to whoever still has them.
  const leave = (): void => fields.forEach((field) => field.host.remove());

  if (route.by === 'blob') {
    view.addEventListener('pagehide', ({ persisted }) => persisted || leave(), { once: true });
    // Out of the back-forward cache, the form has its files itself.
    view.addEventListener('pageshow', () => void dropHandover(labels.form.id), { once: true });
    navigateByBlob(view, withOpening(response, arrivalScript(labels.reply)), url, route.frameUrl);
    return true;
  }
  const carried = route.by === 'script' && cameBack ? handover : undefined;
  addEntry(view, url, { ...labels.reply, awaitsHandover: false, handover: carried });
  if (route.by === 'script') {
    navigateByScript(view, withOpening(response, arrivalScript(labels.reply) + guardScript(labels.reply)), leave);
    return true;
  }
  guardEntry(labels.reply);
  if (cameBack) expectFields(Promise.resolve(handover));
  await swapPage(view, markup!, response);
  return false;
}
