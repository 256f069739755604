import { sumOver } from '../../transfer/owner.js';
import type { ExtensionHost } from '../extensions/extension.js';
import { followReply } from './follow-reply.js';
import { submitUrl } from './form-request.js';
import { sendByXhr, withoutHash } from './send-by-xhr.js';
import { announceReply, Transmission } from './transmit.js';

const ACCEPT = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';
/** A navigation that takes longer than this has become a download, or was stopped. */
const LEAVING_MS = 20_000;

type Control = Element & { disabled?: boolean };

/** The forms that are being sent, or whose page is leaving. */
export const busyForms = new WeakSet<HTMLFormElement>();

/** Sends the form in the browser's place, unless the page or one of its libraries prevents this submit. */
export function takeOverSubmit(event: SubmitEvent, hasFiles: () => boolean): void {
  const form = event.target as HTMLFormElement;
  const root = event.currentTarget!;
  const release = noteControls(form, event.submitter);
  const afterPage = (late: Event): void => {
    if (late === event && !event.defaultPrevented && hasFiles() && send(form, event.submitter, release))
      event.preventDefault();
  };
  // Added now, it comes after all of the page's own listeners.
  root.addEventListener('submit', afterPage);
  setTimeout(() => root.removeEventListener('submit', afterPage));
}

/** Through the prototype, because a field may be named "elements". */
function controlsOf(form: HTMLFormElement): Control[] {
  return [...Reflect.get(HTMLFormElement.prototype, 'elements', form)];
}

/** A guard against double clicks counts on the page being replaced. Gives the function that puts back what it changes. */
function noteControls(form: HTMLFormElement, button: HTMLElement | null): () => void {
  const enabled = controlsOf(form).filter(({ disabled }) => disabled === false);
  const label = button?.localName === 'input' ? 'value' : 'textContent';
  const text = button && !button.childElementCount ? (button as HTMLInputElement)[label] : undefined;
  return () => {
    for (const control of enabled) if (control.disabled) control.disabled = false;
    if (text && (button as HTMLInputElement)[label] !== text) (button as HTMLInputElement)[label] = text;
  };
}

/** Returns whether it could. `release` undoes what the page did to the controls when it heard the submit. */
function send(form: HTMLFormElement, submitter: HTMLElement | null, release: () => void): boolean {
  const button = (submitter as HTMLButtonElement | null)?.form === form ? submitter : null;
  const url = submitUrl(form, submitter);
  const body = url && new FormData(form, button);
  const transmission = Transmission.of(body);
  if (!url || !transmission) return false;
  const view = form.ownerDocument.defaultView!;
  const address = withoutHash(view.location.href);
  const request = sendByXhr({ method: 'POST', url, headers: { accept: ACCEPT }, body });

  const settle = async (): Promise<void> => {
    const result = await transmission.run(url, request, { showsPage: true });
    const { fields } = transmission;
    const { reply } = result;
    const wanted = reply && !result.fromGateway && (await announceReply(fields, reply));
    // A browser drops a submit when the person goes elsewhere.
    const stillHere = withoutHash(view.location.href) === address;
    if (wanted && stillHere && (await followReply(result, reply, fields, url))) await untilBack(view);
    else if (result.kept) {
      release();
      for (const field of fields) field.offer({ action: 'resend', run: () => sendAgain(form, button, release) });
    }
  };
  busyForms.add(form);
  void settle().finally(() => busyForms.delete(form));
  return true;
}

/** The page's listeners have let this submit through once, and a guard among them may refuse every later one. */
function sendAgain(form: HTMLFormElement, button: HTMLElement | null, release: () => void): void {
  const { requestSubmit, reportValidity } = HTMLFormElement.prototype as {
    requestSubmit: () => void;
    reportValidity: () => boolean;
  };
  if (busyForms.has(form)) return;
  const owners = controlsOf(form).flatMap((control) => (control as Partial<ExtensionHost>).binding?.owners ?? []);
  const mayGo = form.noValidate || (button as HTMLButtonElement | null)?.formNoValidate || reportValidity.call(form);
  // Only a real submit can wait for other uploads, or go without files.
  if (mayGo && (sumOver(owners, ({ inProgress }) => inProgress) || !send(form, button, release)))
    Reflect.apply(requestSubmit, form, [button?.isConnected ? button : null]);
}

/** Resolves if a page that began to leave is shown again, or never left. */
function untilBack(view: Window): Promise<unknown> {
  return new Promise((resolve) => {
    view.addEventListener('pageshow', resolve, { once: true });
    setTimeout(resolve, LEAVING_MS);
  });
}
