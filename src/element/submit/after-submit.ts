import { TransferError, type ErrorCode, type ErrorDetails } from '../../transfer/errors.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { reportsFailure } from '../../transports/replies/failure-in-body.js';
import { replyError } from '../../transports/replies/reply-error.js';
import { isWebPage } from '../../transports/replies/server-message.js';
import { carryOver, type Sender } from './carry-over.js';
import { isFormWithErrors, parsePage } from './read-page.js';
import { showPage, visitPage } from './show-page.js';
import type { SubmissionEnd } from './submission.js';

/** A gateway answers so when it has lost sight of the application, which may have the form all the same. */
const GATEWAY_STATUS = /^(408|50[234]|52\d|530|59[89])$/;

/** The faults after which a file is still chosen, and goes with the next submit. */
export const resendable = new WeakSet<TransferError>();

/** Settles the files of a submission that has ended, and does what a browser would. Resolves with whether the page is leaving. */
export async function afterSubmit(end: SubmissionEnd, uploads: ManagedTransfer[], senders: Sender[]): Promise<boolean> {
  const unsure = (details: ErrorDetails, code: ErrorCode = 'network'): TransferError =>
    new TransferError(code, 'formUnsure', details);
  if ('stopped' in end) return keep(uploads, end.mayHaveArrived ? unsure({}) : undefined);
  if ('error' in end) {
    const { error } = end;
    return keep(uploads, error.code === 'unreadable' ? error : unsure({ cause: error }, error.code));
  }
  const { response, redirected } = end.reply;
  const { status } = response;
  if (GATEWAY_STATUS.test(String(status)) && !redirected) return keep(uploads, unsure({ response }, 'http'));

  const page = parsePage(response);
  const withErrors =
    page &&
    isFormWithErrors(
      page,
      senders.map(({ fieldName }) => fieldName),
      redirected,
    );
  const error = (status >= 400 && !redirected) || reportsFailure(response) ? replyError(response) : undefined;
  // A server's own page about its size limit would only take the form away.
  if (error?.code === 'too-large' && !withErrors) return keep(uploads, error);
  if (error ?? withErrors) keep(uploads, page ? undefined : error);
  else for (const upload of uploads) upload.dispatch({ type: 'succeed', response });

  const { host } = senders[0]!;
  const view = host.ownerDocument.defaultView!;
  const init = { detail: { response }, bubbles: true, composed: true, cancelable: true };
  // The queue lifts its warning against leaving in a microtask.
  await Promise.resolve();
  if (!host.dispatchEvent(new CustomEvent('upload-submitted', init)) || host.afterSubmit === 'stay') return false;
  if (redirected && !withErrors && (page ? host.afterSubmit !== 'show' : isWebPage(response))) {
    await visitPage(view, page, response);
    return host.isConnected;
  }
  if (!page) return false;
  const handOver = (error ?? withErrors) ? senders.map((sender) => carryOver(sender, senders)) : [];
  await showPage(view, page, response, redirected ? { url: response.url } : { keepForBack: !withErrors });
  await Promise.all(handOver.map((give) => give(view.document)));
  return false;
}

/** Leaves the files chosen, with the reason if there is one to show. */
function keep(uploads: ManagedTransfer[], error?: TransferError): false {
  // Cancelling them all stops the sending, and does not take back the choice.
  const allCancelled = uploads.every(({ state }) => state === 'cancelled');
  if (error && error.code !== 'unreadable') resendable.add(error);
  for (const upload of uploads) {
    if (allCancelled) upload.retry();
    upload.dispatch({ type: 'hold' });
    if (error) upload.dispatch({ type: 'fail', error });
  }
  return false;
}
