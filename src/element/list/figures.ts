import { html, nothing, type TemplateResult } from 'lit';
import type { Translator } from '../../locales/translator.js';
import { formatBytes, formatDuration } from '../../meter/format.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Progress } from '../../transfer/progress.js';
import type { View } from '../templates/view.js';

/** "1.2 MB of 8.0 MB" while under way, and the size alone otherwise. */
export function amountText(translator: Translator, { loaded, total, percent }: Progress): string {
  // Where the percent follows the server's count, the bytes beside it must agree.
  if (total && percent! < 99) loaded = Math.round((total * percent!) / 100);
  const size = formatBytes(total ?? (loaded || null), translator.format);
  if (!loaded || total === null || loaded === total) return size;
  return translator.text('amount', { loaded: formatBytes(loaded, translator.format), total: size });
}

export function timeLeftText(translator: Translator, { eta }: Progress): string {
  return eta ? translator.text('timeLeft', { time: formatDuration(eta, translator.format) }) : '';
}

/** A bar, for a transfer or for a whole batch. The paint controller moves its two tones. */
export function renderBar(
  { translator, engine, binding }: View,
  percent: number | null,
  upload?: ManagedTransfer,
): TemplateResult {
  const { totals } = engine.batch;
  const prefix = upload ? '' : 'summary-';
  const moving = upload ? upload.attempt : engine.busy;
  const fraction = (figure: 'loaded' | 'confirmed') => (): number => {
    const total = upload ? upload.size : totals.total;
    return percent === 100 ? 1 : Math.min(0.99, total ? (upload?.bytes ?? totals)[figure] / total : 0);
  };
  const { progressEndpoint, probe, protocol } = upload ? engine.owners.optionsOf(upload.owner) : binding.options;
  const serverConfirms = progressEndpoint || (probe && (upload?.bytes ?? totals).confirmed) || /chunked|tus|s3|azure/.test(protocol);
  return html`<div
    class="bar ${percent === null && moving ? 'endless' : ''} ${serverConfirms ? 'two-tone' : ''}"
    part="${prefix}bar"
    role="progressbar"
    aria-label=${upload?.name ?? translator.text('total')}
    aria-valuemin="0"
    aria-valuemax="100"
    aria-valuenow=${percent === null ? nothing : Math.floor(percent)}
  >
    <div class="fill" part="${prefix}fill" .fraction=${fraction('loaded')}></div>
    <div class="fill confirmed" part="${prefix}confirmed" .fraction=${fraction('confirmed')}></div>
  </div>`;
}
