import { TransferError, type ErrorCode, type ErrorDetails } from '../../transfer/errors.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { replyError } from '../../transports/replies/reply-error.js';
import { isRefusal } from '../../transports/replies/verdict.js';
import { allMarks, hasNewMark, unhiddenMarks, visibleMarks } from './error-marks.js';
import { fields, inFlight, resendable, wasSent, type Field } from './fields.js';
import { layOut, type Layout } from './form-entries.js';
import type { FormReply } from './form-reply.js';
import { comesBackIn, noteChoice, offerChoice, type Handover } from './handover.js';
import { Submission, type Send, type SubmissionEnd } from './submission.js';

/** A gateway answers so when it has lost sight of the application, which may have the form all the same. */
const GATEWAY_STATUS = /^(408|50[234]|52\d|530|59[89])$/;

/** What is known of a request once its files are settled. */
export interface Result {
  end: SubmissionEnd;
  reply?: FormReply;
  /** The reply is not the application's, and showing it would only take the form away. */
  fromGateway?: boolean;
  /** The files are still chosen. */
  kept: boolean;
  /** The reply has one of the fields again. */
  cameBack: boolean;
  handover: Handover;
}

export interface Purpose {
  /** The reply, if it is a page, will be shown, and so the rows need not say what is wrong. */
  showsPage?: boolean;
  /** Whether the request was for something else than saving the form, such as a preview. Its files stay chosen. */
  isAside?(reply: FormReply): boolean;
}

/** One request that has chosen files in its body, from its start until they are done or chosen as before. */
export class Transmission {
  /** The fields whose files it has, and the others of their forms. */
  readonly fields: Field[];
  readonly #layout: Layout;
  #submission?: Submission;

  /** Gives nothing for a body without such a file. */
  static of(body: unknown): Transmission | undefined {
    const idle = [...fields].flatMap(({ ready }) => ready.filter((upload) => !inFlight.has(upload)));
    const layout = layOut(body, idle);
    return layout.starts.size ? new Transmission(layout) : undefined;
  }

  private constructor(layout: Layout) {
    const senders = [...fields].filter(({ rows }) => rows.some((row) => layout.starts.has(row)));
    const others = [...fields].filter(({ host }) => host.form && senders.some((one) => one.host.form === host.form));
    this.fields = [...new Set([...senders, ...others])];
    this.#layout = layout;
  }

  async run(url: string, send: Send, purpose: Purpose = {}): Promise<Result> {
    const root = this.fields[0]!.host.getRootNode() as ParentNode;
    const firstMarks = this.fields.flatMap((field) => field.firstMarks);
    const marksBefore = [...firstMarks, ...allMarks(root)];
    const choices = this.fields.map(noteChoice);
    const handover: Handover = { choices, marks: [...firstMarks, ...visibleMarks(root)], refused: false };
    const submission = (this.#submission = new Submission(this.#layout, send));
    const { uploads } = submission;
    for (const upload of uploads) {
      inFlight.set(upload, submission);
      wasSent.add(upload);
    }
    for (const field of this.fields) field.offer(undefined);
    submission.start();

    const end = await submission.ended;
    const stopped = { end, kept: true, cameBack: false, handover };
    if (!('reply' in end)) return (keep(uploads, errorOf(end)), stopped);
    const { reply } = end;
    const { response, redirected, markup, kind } = reply;
    // What a redirect led to says nothing of the form, and `fetch` gives 0 for a reply that it hides.
    const status = redirected ? 200 : response.status;
    if (GATEWAY_STATUS.test(String(status)))
      return (keep(uploads, unsure({ response }, 'http')), { ...stopped, reply, fromGateway: true });

    const cameBack = choices.some((choice) => comesBackIn(reply, choice, url));
    // Where the form stays on the screen, the errors may come without it.
    const aboutForm = cameBack || (!redirected && !purpose.showsPage);
    const marked = markup && aboutForm && hasNewMark(unhiddenMarks(markup), marksBefore);
    const { successWhen } = uploads[0]?.owner.ownOptions ?? {};
    const error =
      status >= 300 || (kind !== 'download' && isRefusal(response, { successWhen })) ? replyError(response) : undefined;
    const fromGateway = error?.code === 'too-large' && !cameBack;
    const kept = Boolean(error ?? marked) || Boolean(purpose.isAside?.(reply));
    handover.refused = status >= 400;
    if (kept) keep(uploads, !fromGateway && markup && (purpose.showsPage || cameBack || marked) ? undefined : error);
    else this.#succeed(uploads, reply, handover);
    return { end, reply, fromGateway, kept, cameBack, handover };
  }

  /** Its maker has given it up. */
  stop(): void {
    this.#submission?.stop();
  }

  #succeed(uploads: ManagedTransfer[], { response, markup, kind }: FormReply, { choices }: Handover): void {
    for (const upload of uploads) inFlight.delete(upload);
    // Markup may have errors that only a person can see, and a download may be wanted again with other settings.
    if (markup || kind === 'download') this.fields.forEach((field, index) => offerChoice(field, choices[index]!));
    for (const upload of uploads) upload.dispatch({ type: 'succeed', response });
  }
}

function unsure(details: ErrorDetails, code: ErrorCode = 'network'): TransferError {
  return new TransferError(code, 'formUnsure', details);
}

function errorOf(end: Exclude<SubmissionEnd, { reply: unknown }>): TransferError | undefined {
  if ('stopped' in end) return end.mayHaveArrived ? unsure({}) : undefined;
  return end.error.code === 'unreadable' ? end.error : unsure({ cause: end.error }, end.error.code);
}

/** Leaves the files chosen, with the reason if there is one to show. */
function keep(uploads: ManagedTransfer[], error?: TransferError): void {
  // Cancelling them all stops the sending, and does not take back the choice.
  const allCancelled = uploads.every(({ state }) => state === 'cancelled');
  if (error && error.code !== 'unreadable') resendable.add(error);
  for (const upload of uploads) {
    if (allCancelled) upload.retry();
    upload.dispatch({ type: 'hold', forForm: true });
    inFlight.delete(upload);
    if (error) upload.dispatch({ type: 'fail', error });
  }
}

/** Tells the page of a form's reply. Resolves with whether that is then to be shown. */
export async function announceReply([first]: Field[], { response }: FormReply): Promise<boolean> {
  const { host } = first!;
  const init = { detail: { response }, bubbles: true, composed: true, cancelable: true };
  // The queue lifts its warning against leaving in a microtask.
  await Promise.resolve();
  return host.dispatchEvent(new CustomEvent('upload-submitted', init)) && host.afterSubmit !== 'stay';
}
