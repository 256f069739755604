import { html, type TemplateResult } from 'lit';
import { CROSS, pathIcon, RETRY } from '../templates/icons.js';

const paths = {
  file: 'M14 3H8a2 2 0 0 0-2 2v14a2 2 0 0 0 2 2h9a2 2 0 0 0 2-2V8zv5h5',
  done: 'm6 12.5 4 4 8-9',
  failed: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18m0 5v5m0 3v.1',
  pause: 'M9 6v12m6-12v12',
  resume: 'M8 6v12l10-6z',
  cancel: CROSS,
  remove: CROSS,
  retry: RETRY,
};

/** An icon, or a copy of the host's child with `slot="<name>-icon"`. A real slot could show that in one row only. */
export function icon(name: keyof typeof paths, host: Element): TemplateResult {
  const own = [...host.children].find(({ slot }) => slot === `${name}-icon`);
  if (own) return html`<span class="icon own" aria-hidden="true">${own.cloneNode(true)}</span>`;
  return pathIcon(paths[name]);
}
