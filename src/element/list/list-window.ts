import { html, nothing, type LitElement, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { exportOnDemand } from '../../platform/on-demand.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { View } from '../templates/view.js';
import type { RowRange } from './list-scroller.js';

/** If it cannot be loaded, a render after this long tries again. */
const RETRY_MS = 2000;

const loadScroller = exportOnDemand(() => import('./list-scroller.js'), 'ListScroller');

/**
 * Renders only the rows in view. Two spacers stand in for the rest, at the height of the shortest row.
 * One more, out of the flow, holds the whole height: WebKit lays a container out once without its new rows, and would
 * scroll back by that much.
 */
export class ListWindow {
  /** Settles when the list can scroll. A single row does not need that. */
  loading?: Promise<unknown>;
  readonly #range: RowRange = { first: 0, count: 12, columns: 1 };
  #batchNumber?: number;
  readonly #host: LitElement;

  constructor(host: LitElement) {
    this.#host = host;
  }

  render(
    { engine, translator, extend }: View,
    renderRow: (upload: ManagedTransfer, index: number) => unknown,
  ): TemplateResult {
    const { batch } = engine;
    const uploads = engine.list.all;
    const range = this.#range;
    if (uploads.length > 1) {
      this.loading ??= loadScroller().then(
        (ListScroller) => new ListScroller(this.#host, range),
        () => setTimeout(() => (this.loading = undefined), RETRY_MS),
      );
    }
    // A new batch must not start out of sight, below the finished rows of the last one.
    if (batch.number !== this.#batchNumber && batch.size) range.reveal = Math.max(0, uploads.length - batch.size);
    this.#batchNumber = batch.number;
    const { columns, count } = range;
    const first = Math.max(0, Math.min(range.first, Math.ceil((uploads.length - count) / columns) * columns));
    const shown = uploads.slice(first, first + count);
    // Keyed, so that a row keeps its focus, thumbnail and moving bar.
    const items = repeat(
      shown,
      (upload) => upload,
      (upload, index) => renderRow(upload, first + index),
    );
    const space = (rows: number): TemplateResult =>
      html`<div class="spacer" ?hidden=${!rows} .style=${`--_lines:${Math.ceil(rows / columns)}`}></div>`;
    return html`<div class="list" part="list" role="list" tabindex="0" aria-label=${translator.text('list')}>
      ${space(shown.length < uploads.length ? uploads.length : 0)}${space(first)}${items}${space(uploads.length - first - shown.length)}${extend('listEnd', nothing)}
    </div>`;
  }

  /** Renders a row even if it is out of view. The caller scrolls to it. */
  include(index: number): void {
    const range = this.#range;
    const line = Math.floor(index / range.columns);
    if (index < range.first || index >= range.first + range.count) range.first = Math.max(0, line - 1) * range.columns;
    this.#host.requestUpdate();
  }
}
