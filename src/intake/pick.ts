import { exportOnDemand } from '../platform/on-demand.js';
import type { ResolvedOptions } from '../transfer/transport.js';
import { acceptList } from './accept.js';

const loadHandlePicker = exportOnDemand(() => import('./handle-picker.js'), 'pickWithHandles');

/** Opens a picker. Under `persist` that is the one whose files can be opened again after a reload, if there is one. */
export function pickFiles(
  { accept, multiple = false, directory, persist }: ResolvedOptions,
  openInput: () => void,
  receive: (files: File[]) => void,
): void {
  if (!persist || directory || !('showOpenFilePicker' in window)) return openInput();
  loadHandlePicker()
    .then((pick) => pick(multiple, accept))
    .then(receive, (error: Error) => error.name === 'AbortError' || openInput());
}

/** Opens the picker of an input that is made for the purpose. Safari on iOS tells of a choice only if that is in the page. */
export function openNewInput({ accept, multiple, directory }: ResolvedOptions, receive: (files: File[]) => void): void {
  const input = document.body.appendChild(document.createElement('input'));
  const attributes = { accept: String(acceptList(accept)), multiple, webkitdirectory: directory };
  Object.assign(input, { type: 'file', hidden: true, ...attributes });
  input.onclick =
    input.oninput =
    input.onchange =
    input.oncancel =
      (event): void => {
        event.stopPropagation();
        if (event.type === 'change' || event.type === 'cancel') input.remove();
        if (event.type === 'change') receive([...input.files!]);
      };
  input.click();
}

/** Throws as an input's `showPicker()` does, where the browser would open nothing. */
export function requireGesture(): void {
  if (navigator.userActivation?.isActive === false)
    throw new DOMException('It needs a user gesture.', 'NotAllowedError');
}
