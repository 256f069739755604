import { html, nothing, type TemplateResult } from 'lit';
import { formatPercent, formatSpeed } from '../meter/format.js';
import { HISTORY_LENGTH } from '../queue/pace.js';
import type { Queue } from '../queue/queue.js';
import { amountText, renderBar, timeLeftText, type View } from './view.js';

type Action = 'start' | 'pause' | 'resume' | 'cancel' | 'retry' | 'clear';
type Phase = 'ready' | 'sending' | 'stalled' | 'waiting' | 'preparing' | 'receiving' | 'offline' | 'paused' | 'queued';

/** The one word for a whole batch: the most active state that any of its transfers is in. */
function phaseOf({ batch, unstarted, flow }: Queue): Phase | 'done' | 'failed' | 'cancelled' {
  const { counts, unfinished } = batch;
  if (!unfinished) return counts.failed ? 'failed' : counts.done ? 'done' : 'cancelled';
  if (unstarted.size === unfinished) return 'ready';
  if (counts[flow] || (counts.waiting && counts.queued > unstarted.size)) return 'sending';
  return (
    (['preparing', 'receiving', 'waiting', 'offline', 'paused'] as const).find((state) => counts[state]) ?? 'queued'
  );
}

export function batchText({ queue, words }: View, phase: ReturnType<typeof phaseOf> = phaseOf(queue)): string {
  const { counts, files, unfinished } = queue.batch;
  const { done, failed } = counts;
  const tally = words.text('summaryCount', { done, count: files });
  if (phase === 'ready') return words.text('summaryReady', { count: unfinished });
  if (phase === 'done') return words.text('summaryDone', { count: done });
  return [
    phase !== 'failed' && phase !== 'queued' && words.text(phase),
    failed > 0 && words.text('summaryFailed', { count: failed }),
    (files > 1 || phase === 'queued') && tally,
  ]
    .filter(Boolean)
    .join(' · ');
}

function actionsFor({ batch, unstarted, paused }: Queue): [Action | undefined, Action] {
  const { counts, unfinished } = batch;
  if (!unfinished) return [counts.failed ? 'retry' : undefined, 'clear'];
  if (unstarted.size) return ['start', unstarted.size === unfinished ? 'clear' : 'cancel'];
  return [paused || counts.paused === unfinished ? 'resume' : 'pause', 'cancel'];
}

function renderButton({ queue, words, disabled }: View, action?: Action): TemplateResult | typeof nothing {
  if (!action) return nothing;
  return html`<button
    type="button"
    class="text ${action}"
    part="button ${action}"
    ?disabled=${disabled}
    @click=${() => queue[action]()}
  >
    ${words.text(action)}
  </button>`;
}

/** Recent speed, newest at the end, scaled from zero to its own peak. */
function renderGraph(speeds: number[]): TemplateResult {
  const peak = Math.max(1, ...speeds);
  const start = HISTORY_LENGTH - speeds.length;
  const line = speeds.map((speed, index) => `${start + index} ${(10 - (9 * speed) / peak).toFixed(1)}`).join(' ');
  return html`<svg
    class="graph"
    part="graph"
    viewBox="0 0 ${HISTORY_LENGTH - 1} 10"
    preserveAspectRatio="none"
    aria-hidden="true"
    ?hidden=${!line}
  >
    <path d=${line && `M${start} 10 ${line}V10`} />
    <polyline points=${line} />
  </svg>`;
}

export function renderSummary(view: View): TemplateResult {
  const { queue, words, paint } = view;
  const { batch } = queue;
  const calmPhase = phaseOf(queue);
  const progress = paint.read(queue, `${calmPhase} ${batch.total}`);
  const phase = progress.stalled ? 'stalled' : calmPhase;
  const [first, second] = actionsFor(queue);
  const underWay = phase === 'sending' || phase === 'stalled' || phase === 'paused' || Boolean(progress.eta);
  return html`<div class="totals ${phase}" part="summary" ?hidden=${!queue.uploads.length}>
    <span class="percent" part="summary-percent">${formatPercent(progress.percent, words.format)}</span>
    <span class="status" part="summary-status">${queue.uploads.length ? batchText(view, phase) : ''}</span>
    <div class="actions">${renderButton(view, first)}${renderButton(view, second)}</div>
    ${renderBar(view, progress.percent)}
    <div class="figures">
      <span class="size" part="summary-size">${batch.files ? amountText(words, progress) : ''}</span>
      ${renderGraph(batch.unfinished ? queue.pace.history : [])}
      <span class="speed" part="summary-speed">${underWay ? formatSpeed(progress.speed, words.format) : ''}</span>
      <span class="eta" part="summary-eta">${timeLeftText(words, progress)}</span>
    </div>
  </div>`;
}
