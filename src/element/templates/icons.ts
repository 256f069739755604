import { html, type TemplateResult } from 'lit';

export const UPLOAD = 'M12 15V4m-4.5 4.5L12 4l4.5 4.5M4 15v3a2 2 0 0 0 2 2h12a2 2 0 0 0 2-2v-3';
export const CROSS = 'm7 7 10 10m0-10L7 17';
export const RETRY = 'M19 12a7 7 0 1 1-2-5l2 2m0-5v5h-5';

export function pathIcon(path: string): TemplateResult {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${path} /></svg>`;
}
