import { html, nothing, type TemplateResult } from 'lit';
import { accepts } from '../../intake/accept.js';
import { formatBytes, formatDuration, formatPercent, formatSpeed } from '../../meter/format.js';
import { goesWithForm, hasStarted, transition } from '../../transfer/lifecycle.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Progress } from '../../transfer/progress.js';
import { isOutcome } from '../../transfer/transfer.js';
import { icon } from './row-icons.js';
import type { View } from '../templates/view.js';
import { amountText, renderBar, timeLeftText } from './figures.js';
import { picture } from './picture.js';

type Action = 'pause' | 'resume' | 'cancel' | 'retry' | 'remove';

/** A connection that drops for a moment looks the same, so this takes a while to say. */
const GONE_AFTER_MS = 5000;

function isServerGone({ status, stateSinceMs }: ManagedTransfer): boolean {
  if (status.kind !== 'offline' || !navigator.onLine) return false;
  return Boolean(status.history.probeFailed) || performance.now() - stateSinceMs > GONE_AFTER_MS;
}

/** What a transfer is doing, or waiting for. */
function statusText({ translator, engine }: View, upload: ManagedTransfer, stalled: boolean): string {
  const { state, retryAtMs, stateSinceMs } = upload;
  const nowMs = performance.now();
  if (state === 'retrying') {
    return translator.text(state, {
      time: formatDuration(Math.max(1, (retryAtMs! - nowMs) / 1000), translator.format),
    });
  }
  const overdueMs = upload.attempt?.overdueMs;
  if (overdueMs)
    return translator.text('noAnswer', { time: formatDuration(Math.floor(overdueMs / 1000), translator.format) });
  if (isServerGone(upload)) return translator.text('unreachable');
  const needsPicker = upload.status.kind === 'needs-file' && !upload.status.hasHandle;
  const status = translator.text(stalled ? 'stalled' : needsPicker ? 'fileless' : upload.existing ? 'existing' : state);
  if (state === 'preparing' && upload.prepared !== null)
    return `${status} · ${formatPercent(upload.prepared, translator.format)}`;
  const waited = Math.floor((nowMs - stateSinceMs) / 1000);
  if (state === 'waiting' && waited) return `${status} · ${formatDuration(waited, translator.format)}`;
  return state === 'receiving' && state !== engine.flow
    ? `${status} · ${formatBytes(upload.received, translator.format)}`
    : status;
}

/** Two places for buttons. Each keeps its element as its action changes, and with it the keyboard focus. */
function actionsFor({ state, status, saved, attempt }: ManagedTransfer): [Action | undefined, Action] {
  if (isOutcome(state) || status.kind === 'held') {
    return [transition(status, { type: 'retry' }) === status ? undefined : 'retry', 'remove'];
  }
  if (state === 'paused') return ['resume', 'cancel'];
  if (state === 'retrying' || state === 'offline' || attempt?.overdueMs) return ['retry', 'cancel'];
  // A request that could not be continued is not paused, so it does not offer to be.
  return [saved || (state === 'queued' && !goesWithForm(status)) ? 'pause' : undefined, 'cancel'];
}

function renderButton(
  { translator, host, disabled, engine }: View,
  upload: ManagedTransfer,
  action?: Action,
): TemplateResult | typeof nothing {
  if (!action) return nothing;
  const title = translator.text(action);
  const act = ({ detail: clicks }: MouseEvent): void => {
    // An existing file in a form is left for the submit to settle. A failure shows in the row.
    const deletes =
      engine.owners.optionsFor(upload).deleteEndpoint && !(upload.existing && upload.owner.element?.form());
    // A double click's second half lands on the row that has moved up, and must not cost a stored file.
    if (action === 'remove' && clicks === 2 && (deletes || upload.existing)) return;
    if (action === 'remove' && deletes) upload.delete().catch(() => {});
    else upload[action]();
  };
  return html`<button
    type="button"
    part="button ${action}"
    title=${title}
    ?disabled=${disabled}
    aria-label=${translator.text('actionOnFile', { action: title, name: upload.name })}
    @click=${act}
  >
    ${icon(action, host)}
  </button>`;
}

/** A long name is cut in the middle, so that its extension shows. */
function renderName(view: View, upload: ManagedTransfer): TemplateResult {
  const { path } = upload;
  const cut = path.search(/(\.tar)?\.\w{1,8}$|$/);
  // prettier-ignore
  const name = html`<bdi><span class="stem" .style=${`max-width:calc(100% - ${path.length - cut + 2}ch)`}>${path.slice(0, cut)}</span>${path.slice(cut)}</bdi>`;
  return html`<div class="name" part="name" title=${path}>${view.extend('name', name, upload)}</div>`;
}

function renderThumbnail(view: View, upload: ManagedTransfer): TemplateResult {
  const { state, file, name, type, existing } = upload;
  // Decoding a photo that is about to be scaled down would do the work twice.
  const soonScaled =
    !upload.original &&
    upload.status.kind !== 'held' &&
    !isOutcome(state) &&
    view.engine.owners.optionsOf(upload.owner).imageMax;
  const showsOutcome = (state === 'done' && !existing) || state === 'failed';
  const symbol = showsOutcome ? icon(state, view.host) : view.extend('icon', icon('file', view.host), upload);
  return html`<div
    class="thumbnail"
    part="thumbnail"
    ${picture(accepts(soonScaled ? 'video/*' : 'image/*,video/*', name, type) ? file : null, upload, view)}
  >
    ${view.extend('thumbnail', symbol, upload)}
  </div>`;
}

function renderContent(view: View, upload: ManagedTransfer, progress: Progress): TemplateResult {
  const { translator, engine } = view;
  const { state, error, notice } = upload;
  const moving = state === engine.flow || Boolean(progress.eta);
  const measured = (hasStarted(upload.status) || progress.loaded) && state !== 'cancelled' && state !== 'failed';
  const [first, second] = actionsFor(upload);
  return html`${renderThumbnail(view, upload)}${renderName(view, upload)}
    <span class="percent" part="percent">${measured ? formatPercent(progress.percent, translator.format) : ''}</span>
    ${renderBar(view, progress.percent, upload)}
    <div class="figures">
      <span class="status" part="status">${statusText(view, upload, progress.stalled)}</span>
      <span class="size" part="size">${amountText(translator, progress)}</span>
      <span class="speed" part="speed">${moving ? formatSpeed(progress.speed, translator.format) : ''}</span>
      <span class="eta" part="eta">${timeLeftText(translator, progress)}</span>
    </div>
    ${error ? html`<div class="error" part="error"><bdi>${translator.text(error.key, error.values)}</bdi></div>` : notice ? html`<div class="note" part="note">${translator.text(notice)}</div>` : nothing}
    <div class="actions">
      ${view.extend('actions', html`${renderButton(view, upload, first)}${renderButton(view, upload, second)}`, upload)}
    </div>`;
}

export function renderRow(view: View, upload: ManagedTransfer, index: number, progress: Progress): TemplateResult {
  const { host, engine } = view;
  const { state } = upload;
  const usual = renderContent(view, upload, progress);
  const content = host.renderRow?.(upload, usual) ?? usual;
  // Lit would print it as "[object Object]".
  if ('$$typeof' in Object(content)) throw new TypeError('"renderRow" takes JSX only in "upload-progress/react".');
  return html`<div
    class="item ${progress.stalled || upload.attempt?.overdueMs ? 'stalled' : state === engine.flow ? 'sending' : state}"
    part="item ${state}"
    role="listitem"
    aria-busy=${upload.deleting || nothing}
    aria-posinset=${index + 1}
    aria-setsize=${engine.list.size}
  >
    ${view.extend('row', content === usual ? usual : html`<div class="own-row">${content}</div>`, upload)}
  </div>`;
}
