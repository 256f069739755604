import { html, type TemplateResult } from 'lit';

const paths = {
  upload: 'M12 15V4m-4.5 4.5L12 4l4.5 4.5M4 15v3a2 2 0 0 0 2 2h12a2 2 0 0 0 2-2v-3',
  file: 'M14 3H8a2 2 0 0 0-2 2v14a2 2 0 0 0 2 2h9a2 2 0 0 0 2-2V8zv5h5',
  done: 'm6 12.5 4 4 8-9',
  failed: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18m0 5v5m0 3v.1',
  pause: 'M9 6v12m6-12v12',
  resume: 'M8 6v12l10-6z',
  cancel: 'm7 7 10 10m0-10L7 17',
  retry: 'M19 12a7 7 0 1 1-2-5l2 2m0-5v5h-5',
};

export type IconName = keyof typeof paths | 'remove';

/** An icon, or a copy of the host's child with `slot="<name>-icon"`. A real slot could show that in one row only. */
export function icon(name: IconName, host?: Element): TemplateResult {
  const own = [...(host?.children ?? [])].find(({ slot }) => slot === `${name}-icon`);
  if (own) return html`<span class="icon own" aria-hidden="true">${own.cloneNode(true)}</span>`;
  return pathIcon(paths[name === 'remove' ? 'cancel' : name]);
}

export function pathIcon(path: string): TemplateResult {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${path} /></svg>`;
}
