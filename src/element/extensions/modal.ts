import type { LitElement } from 'lit';

/** Opens the element's dialog of this class once it is rendered. */
export async function showDialog(host: LitElement, className: string): Promise<HTMLDialogElement | null> {
  host.requestUpdate();
  await host.updateComplete;
  const dialog = host.shadowRoot!.querySelector<HTMLDialogElement>(`dialog.${className}`);
  if (!dialog?.isConnected || dialog.open) return dialog;
  dialog.showModal();
  keepEventsInside(dialog);
  return dialog;
}

const OWN_EVENTS = ['keydown', 'keyup', 'pointerdown', 'pointerup', 'mousedown', 'mouseup', 'touchstart', 'touchend'];

/** A modal around the element must not close, nor move the focus, for what is done in our dialog. */
function keepEventsInside(dialog: HTMLDialogElement): void {
  const view = dialog.ownerDocument.defaultView!;
  for (const type of OWN_EVENTS) dialog.addEventListener(type, (event) => event.stopPropagation());
  // At the window, because focus traps and modals listen in the capture phase too.
  const onKey = (event: KeyboardEvent): void => {
    if (!dialog.open || !dialog.isConnected || (event.key !== 'Escape' && event.key !== 'Tab')) return;
    event.stopImmediatePropagation();
    if (event.key === 'Tab') return;
    // Left to the browser, one Escape closes every dialog that was opened since the last click.
    event.preventDefault();
    view.addEventListener('keyup', (release) => release.stopImmediatePropagation(), { capture: true, once: true });
    dialog.dispatchEvent(new Event('cancel'));
    dialog.close();
  };
  view.addEventListener('keydown', onKey, true);
  dialog.addEventListener('close', () => view.removeEventListener('keydown', onKey, true));
}

/** A label around the element would open the picker, and a dialog around it may close on a click outside its box. */
export function keepClickInside(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}
