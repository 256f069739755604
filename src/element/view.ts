import { html, nothing, type TemplateResult } from 'lit';
import type { Translator } from '../locales/translator.js';
import { formatBytes, formatDuration } from '../meter/format.js';
import type { Progress } from '../queue/progress.js';
import type { Queue } from '../queue/queue.js';
import type { PaintController } from './paint-controller.js';

/** What templates are given. They read state and call methods, and keep nothing. */
export interface View {
  queue: Queue;
  words: Translator;
  paint: PaintController;
}

/** "1.2 MB of 8.0 MB" while under way, and the size alone otherwise. */
export function amountText(words: Translator, { loaded, total, percent }: Progress): string {
  const size = formatBytes(total ?? loaded, words.format);
  if (!loaded || total === null || percent === 100) return size;
  return words.text('amount', { loaded: formatBytes(loaded, words.format), total: size });
}

export function timeLeftText(words: Translator, { eta }: Progress): string {
  return eta ? words.text('timeLeft', { time: formatDuration(eta, words.format) }) : '';
}

/** A bar, for a transfer or for a whole batch. The paint controller moves its fill. */
export function renderBar(
  partPrefix: '' | 'summary-',
  label: string,
  percent: number | null,
  subject: { percent: number | null },
): TemplateResult {
  return html`<div
    class="bar"
    part="${partPrefix}bar"
    role="progressbar"
    aria-label=${label}
    aria-valuemin="0"
    aria-valuemax="100"
    aria-valuenow=${percent === null ? nothing : Math.floor(percent)}
  >
    <div class="fill" part="${partPrefix}fill" .fraction=${() => (subject.percent ?? 0) / 100}></div>
  </div>`;
}
