import { html, nothing, type TemplateResult } from 'lit';
import { formatDuration, formatPercent, formatSpeed } from '../../meter/format.js';
import type { Engine } from '../../queue/engine.js';
import type { View } from '../templates/view.js';
import { amountText, renderBar, timeLeftText } from './figures.js';
import type { PaintController } from './paint-controller.js';

/** How many speeds fit into the graph. */
const GRAPH_POINTS = 40;

type Action = 'start' | 'pause' | 'resume' | 'cancel' | 'retry' | 'clear';
type Phase = 'ready' | 'sending' | 'stalled' | 'waiting' | 'preparing' | 'receiving' | 'offline' | 'paused' | 'queued';

/** The one word for a whole batch: the most active state that any of its transfers is in. */
function phaseOf({ batch, flow }: Engine): Phase | 'done' | 'failed' | 'cancelled' {
  const { counts, unfinished, held } = batch.totals;
  if (!unfinished) return counts.failed ? 'failed' : counts.done ? 'done' : 'cancelled';
  if (held === unfinished) return 'ready';
  if (counts[flow] || (counts.waiting && counts.queued > held)) return 'sending';
  return (
    (['preparing', 'receiving', 'waiting', 'offline', 'paused'] as const).find((state) => counts[state]) ?? 'queued'
  );
}

export function batchText({ engine, translator }: View, phase: ReturnType<typeof phaseOf> = phaseOf(engine)): string {
  const { counts, files, unfinished } = engine.batch.totals;
  const { done, failed } = counts;
  const tally = translator.text('summaryCount', { done, count: files });
  const failures = failed > 0 && translator.text('summaryFailed', { count: failed });
  if (phase === 'ready')
    return [translator.text('summaryReady', { count: unfinished }), failures].filter(Boolean).join(' · ');
  if (phase === 'done') return translator.text('summaryDone', { count: done });
  return [
    phase !== 'failed' && phase !== 'queued' && translator.text(phase),
    failures,
    (files > 1 || phase === 'queued') && tally,
  ]
    .filter(Boolean)
    .join(' · ');
}

function actionsFor({ engine, binding }: View): [Action | undefined, Action] {
  const { counts, unfinished, held, forForm } = engine.batch.totals;
  const { paused } = engine;
  if (!unfinished) return [paused ? 'resume' : counts.failed ? 'retry' : undefined, 'clear'];
  const start = binding.starts.some((owner) => owner.count('held')) ? 'start' : undefined;
  if (start || held === unfinished) return [start, held === unfinished ? 'clear' : 'cancel'];
  const pause = unfinished > forForm ? 'pause' : undefined;
  return [paused || counts.paused === unfinished ? 'resume' : pause, 'cancel'];
}

function renderButton({ host, translator, disabled }: View, action?: Action): TemplateResult | typeof nothing {
  if (!action) return nothing;
  return html`<button
    type="button"
    class="text ${action}"
    part="button ${action}"
    ?disabled=${disabled}
    @click=${() => host[action]()}
  >
    ${translator.text(action)}
  </button>`;
}

/** Recent speed, newest at the end, scaled from zero to its own peak. */
function renderGraph(speeds: number[]): TemplateResult {
  const peak = Math.max(1, ...speeds);
  const start = GRAPH_POINTS - speeds.length;
  const line = speeds.map((speed, index) => `${start + index} ${(10 - (9 * speed) / peak).toFixed(1)}`).join(' ');
  return html`<svg
    class="graph"
    part="graph"
    viewBox="0 0 ${GRAPH_POINTS - 1} 10"
    preserveAspectRatio="none"
    aria-hidden="true"
    ?hidden=${!line}
  >
    <path d=${line && `M${start} 10 ${line}V10`} />
    <polyline points=${line} />
  </svg>`;
}

/** How long a finished batch took, and its mean speed. */
function renderResult({ engine, translator }: View): TemplateResult | typeof nothing {
  const { open, sentBytes, activeMs, totals } = engine.batch;
  if (open || !sentBytes || !activeMs || !totals.counts.done) return nothing;
  const time = formatDuration(Math.max(1, Math.round(activeMs / 1000)), translator.format);
  const speed = formatSpeed((1000 * sentBytes) / activeMs, translator.format);
  return html`<span class="result" part="summary-result">${translator.text('summaryTook', { time, speed })}</span>`;
}

export function renderSummary(view: View, paint: PaintController): TemplateResult {
  const { engine, translator } = view;
  const { totals } = engine.batch;
  const calmPhase = phaseOf(engine);
  const progress = paint.read(engine, `${calmPhase} ${totals.total}`);
  const phase = progress.stalled ? 'stalled' : calmPhase;
  // Existing files are on the list, and in no batch.
  const empty = !engine.list.size || (totals.isEmpty && engine.list.all.every(({ existing }) => existing));
  const [first, second] = actionsFor(view);
  const underWay = phase === 'sending' || phase === 'stalled' || phase === 'paused' || Boolean(progress.eta);
  return html`<div class="totals ${phase}" part="summary" ?hidden=${empty}>
    <span class="percent" part="summary-percent">${formatPercent(progress.percent, translator.format)}</span>
    <span class="status" part="summary-status">${empty ? '' : batchText(view, phase)}</span>
    <div class="actions">${renderButton(view, first)}${renderButton(view, second)}</div>
    ${renderBar(view, progress.percent)}
    <div class="figures">
      <span class="size" part="summary-size">${totals.files ? amountText(translator, progress) : ''}</span>
      ${renderGraph((totals.unfinished && engine.runner?.estimator.history) || [])} ${renderResult(view)}
      <span class="speed" part="summary-speed">${underWay ? formatSpeed(progress.speed, translator.format) : ''}</span>
      <span class="eta" part="summary-eta">${timeLeftText(translator, progress)}</span>
    </div>
  </div>`;
}
