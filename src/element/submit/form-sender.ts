import { hasFileHooks } from '../../intake/rules.js';
import { isInProgress } from '../../transfer/lifecycle.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { toRecord } from '../../transfer/options/values.js';
import { fieldParts } from '../../transports/http/field-values.js';
import type { Extension, ExtensionContext, ExtensionHost, FormEntry } from '../extensions/extension.js';
import { afterSubmit, resendable } from './after-submit.js';
import { submitUrl } from './form-request.js';
import { Submission } from './submission.js';

/** A navigation that takes longer than this has become a download, or was stopped. */
const LEAVING_MS = 20_000;

/** The uploaders that are in a page. Those of one form make one request. */
const senders = new Set<FormSender>();
/** The forms that are being sent, or whose page is leaving. */
const busyForms = new WeakMap<HTMLFormElement, Submission>();
const heard = new WeakSet<Event>();

/** `protocol="submit"`: gives the form the files themselves, and sends it with progress where a script can. */
class FormSender implements Extension {
  readonly host: ExtensionHost;
  readonly #context: ExtensionContext;
  #submission?: Submission;

  constructor(context: ExtensionContext) {
    const { host } = context;
    this.host = host;
    this.#context = context;
    host.addController({ hostConnected: () => senders.add(this), hostDisconnected: () => senders.delete(this) });
    if (host.isConnected) senders.add(this);
    for (const upload of host.binding.engine.list.all) this.onChange(upload);
  }

  get fieldName(): string {
    return this.host.binding.options.fieldName ?? this.host.name;
  }

  /** The files that the next submit sends. */
  get chosen(): ManagedTransfer[] {
    const { engine, answersFor, options } = this.host.binding;
    const takesPart = options.protocol === 'submit' && this.#context.isEnabled() && this.fieldName;
    return takesPart ? engine.list.ownedBy(answersFor).filter(isChosen) : [];
  }

  entriesOf(upload: ManagedTransfer): FormEntry[] | undefined {
    const { file, path, existing, response, state } = upload;
    if (existing) return [[this.host.name || this.fieldName, response!.reference!]];
    if (!isChosen(upload)) return state === 'failed' ? undefined : [];
    // A browser sends the path of a file from a folder as its name.
    const named = file!.name === path && !file!.webkitRelativePath ? file! : new File([file!], path, file!);
    return this.fieldName ? [...fieldParts(toRecord('fields', upload.ownFields)), [this.fieldName, named]] : [];
  }

  /** A file input that is left empty sends a part without a name. */
  moreEntries(): FormEntry[] {
    const empty = new File([], '', { type: 'application/octet-stream' });
    return this.fieldName && !this.chosen.length ? [[this.fieldName, empty]] : [];
  }

  onChange(upload: ManagedTransfer): void {
    this.#submission?.follow(upload);
    if (upload.status.kind === 'held') queueMicrotask(() => this.#prepare(upload));
  }

  /** Hooks run before the submit, so that the form has the final file whoever sends it. */
  #prepare(upload: ManagedTransfer): void {
    const { owner, options } = this.host.binding;
    const isOwn = upload.owner === owner && options.protocol === 'submit';
    if (isOwn && !upload.original && hasFileHooks(options)) upload.dispatch({ type: 'start' });
  }

  onSubmit(event: SubmitEvent): boolean {
    const form = event.target as HTMLFormElement;
    if (busyForms.has(form)) return true;
    for (const upload of this.chosen) this.#prepare(upload);
    const inForm = [...senders].filter(({ host }) => host.form === form);
    if (heard.has(event) || !inForm.some(({ chosen }) => chosen.length)) return false;
    heard.add(event);
    // A Turbo frame shows the reply in its own way, so Turbo sends that form, files and all.
    if (Element.prototype.closest.call(form, 'turbo-frame, [data-turbo-frame]') || !submitUrl(form, event.submitter))
      return false;
    const restoreTurbo = hideFromTurbo(form, event.submitter);
    const root = event.currentTarget!;
    const afterPage = (late: Event): void => {
      if (late !== event || event.defaultPrevented) return;
      const url = submitUrl(form, event.submitter);
      if (url) this.#send(event, url, inForm);
    };
    // Added now, it comes after all of the page's own listeners.
    root.addEventListener('submit', afterPage);
    setTimeout(() => {
      root.removeEventListener('submit', afterPage);
      restoreTurbo();
    });
    return false;
  }

  #send(event: SubmitEvent, url: string, inForm: FormSender[]): void {
    const form = event.target as HTMLFormElement;
    const uploads = inForm.flatMap(({ chosen }) => chosen);
    if (!uploads.length) return;
    event.preventDefault();
    const submission = new Submission(url, new FormData(form, event.submitter), uploads);
    busyForms.set(form, submission);
    for (const sender of inForm) sender.#submission = submission;
    void submission.ended
      .then((end) => afterSubmit(end, uploads, inForm))
      .then((leaving) => leaving && untilBack(form.ownerDocument.defaultView!))
      .finally(() => busyForms.delete(form));
  }
}

function isChosen({ file, status }: ManagedTransfer): boolean {
  return Boolean(file) && (status.kind === 'failed' ? resendable.has(status.error) : isInProgress(status));
}

/** Turbo would send the form itself, without progress. Gives the function that undoes this. */
function hideFromTurbo(form: HTMLFormElement, submitter: HTMLElement | null): () => void {
  if (!('Turbo' in form.ownerDocument.defaultView!)) return () => {};
  const element = submitter ?? form;
  const before = element.getAttribute('data-turbo');
  element.setAttribute('data-turbo', 'false');
  return () => (before === null ? element.removeAttribute('data-turbo') : element.setAttribute('data-turbo', before));
}

/** Resolves if a page that began to leave is shown again, or never left. */
function untilBack(view: Window): Promise<unknown> {
  return new Promise((resolve) => {
    view.addEventListener('pageshow', resolve, { once: true });
    setTimeout(resolve, LEAVING_MS);
  });
}

export const formSender = (context: ExtensionContext): Extension => new FormSender(context);
