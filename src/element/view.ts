import { html, nothing, type TemplateResult } from 'lit';
import type { Translator } from '../locales/translator.js';
import { formatBytes, formatDuration } from '../meter/format.js';
import type { Progress } from '../queue/progress.js';
import type { Queue } from '../queue/queue.js';
import type { Transfer } from '../queue/transfer.js';
import type { PaintController } from './paint-controller.js';

/** What templates are given. They read state and call methods, and keep nothing. */
export interface View {
  queue: Queue;
  words: Translator;
  paint: PaintController;
  host: Element;
  disabled: boolean;
}

/** "1.2 MB of 8.0 MB" while under way, and the size alone otherwise. */
export function amountText(words: Translator, { loaded, total, percent }: Progress): string {
  // Where the percent follows the server's count, the bytes beside it must agree.
  if (total && percent! < 99) loaded = Math.round((total * percent!) / 100);
  const size = formatBytes(total ?? (loaded || null), words.format);
  if (!loaded || total === null || loaded === total) return size;
  return words.text('amount', { loaded: formatBytes(loaded, words.format), total: size });
}

export function timeLeftText(words: Translator, { eta }: Progress): string {
  return eta ? words.text('timeLeft', { time: formatDuration(eta, words.format) }) : '';
}

/** A bar, for a transfer or for a whole batch. The paint controller moves its two tones. */
export function renderBar({ words, queue }: View, percent: number | null, upload?: Transfer): TemplateResult {
  const prefix = upload ? '' : 'summary-';
  const subject = upload ?? queue.batch;
  const moving = upload ? upload.attempt : queue.runner.running.size;
  const fraction = (figure: 'loaded' | 'confirmed') => (): number => {
    const total = upload ? upload.size : queue.batch.total;
    return percent === 100 ? 1 : Math.min(0.99, total ? subject[figure] / total : 0);
  };
  return html`<div
    class="bar ${percent === null && moving ? 'endless' : ''} ${queue.options.progressEndpoint || /chunked|tus|s3/.test(queue.options.protocol) ? 'two-tone' : ''}"
    part="${prefix}bar"
    role="progressbar"
    aria-label=${upload?.name ?? words.text('total')}
    aria-valuemin="0"
    aria-valuemax="100"
    aria-valuenow=${percent === null ? nothing : Math.floor(percent)}
  >
    <div class="fill" part="${prefix}fill" .fraction=${fraction('loaded')}></div>
    <div class="fill confirmed" part="${prefix}confirmed" .fraction=${fraction('confirmed')}></div>
  </div>`;
}
