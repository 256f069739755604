import type { LitElement } from 'lit';

/** Opens the element's dialog of this class once it is rendered. */
export async function showDialog(host: LitElement, className: string): Promise<HTMLDialogElement | null> {
  host.requestUpdate();
  await host.updateComplete;
  const dialog = host.shadowRoot!.querySelector<HTMLDialogElement>(`dialog.${className}`);
  if (dialog?.isConnected && !dialog.open) dialog.showModal();
  return dialog;
}

/** A label around the element would open the picker, and a dialog around it may close on a click outside its box. */
export function keepClickInside(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}
