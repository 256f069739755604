import { html, nothing, type LitElement, type ReactiveController, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { View } from '../templates/view.js';

/** Rows kept beyond each edge, so that Tab always finds a next button, which scrolls the list on. */
const SPARE_LINES = 3;

/**
 * Renders only the rows in view. Two spacers stand in for the rest, at the height of the shortest row.
 * One more, out of the flow, holds the whole height: WebKit lays a container out once without its new rows, and would
 * scroll back by that much.
 */
export class ListWindow implements ReactiveController {
  #first = 0;
  #count = 12;
  #columns = 1;
  #lineHeight = 64;
  #list?: HTMLElement;
  #batchNumber?: number;
  /** A row to bring into view after the next render. */
  #reveal?: number;
  #resizes?: ResizeObserver;
  readonly #host: LitElement;

  constructor(host: LitElement) {
    this.#host = host;
    host.addController(this);
  }

  render(
    { engine, words, extend }: View,
    renderRow: (upload: ManagedTransfer, index: number) => unknown,
  ): TemplateResult {
    const { batch } = engine;
    const uploads = engine.list.all;
    // A new batch must not start out of sight, below the finished rows of the last one.
    if (batch.number !== this.#batchNumber && batch.size) this.#reveal = Math.max(0, uploads.length - batch.size);
    this.#batchNumber = batch.number;
    const columns = this.#columns;
    const first = Math.max(0, Math.min(this.#first, Math.ceil((uploads.length - this.#count) / columns) * columns));
    const shown = uploads.slice(first, first + this.#count);
    // Keyed, so that a row keeps its focus, thumbnail and moving bar.
    const rows = repeat(
      shown,
      (upload) => upload,
      (upload, index) => renderRow(upload, first + index),
    );
    const space = (count: number): TemplateResult =>
      html`<div class="spacer" ?hidden=${!count} .style=${`--_lines:${Math.ceil(count / columns)}`}></div>`;
    return html`<div
      class="list"
      part="list"
      role="list"
      tabindex="0"
      aria-label=${words.text('list')}
      @scroll=${this.#place}
    >
      ${space(shown.length < uploads.length ? uploads.length : 0)}${space(first)}${rows}${space(uploads.length - first - shown.length)}${extend('listEnd', nothing)}
    </div>`;
  }

  /** Renders a row even if it is out of view. The caller scrolls to it. */
  include(index: number): void {
    const line = Math.floor(index / this.#columns);
    if (index < this.#first || index >= this.#first + this.#count) this.#first = Math.max(0, line - 1) * this.#columns;
    this.#host.requestUpdate();
  }

  hostUpdated(): void {
    const list = this.#host.isConnected ? this.#host.renderRoot.querySelector<HTMLElement>('.list') : null;
    if (list !== (this.#list ?? null)) {
      this.hostDisconnected();
      if (list) (this.#resizes = new ResizeObserver(this.#place)).observe((this.#list = list));
      this.#place();
    }
    if (this.#reveal && list) {
      this.#place();
      list.scrollTop = Math.floor(this.#reveal / this.#columns) * this.#lineHeight;
    }
    this.#reveal = undefined;
  }

  hostDisconnected(): void {
    this.#resizes?.disconnect();
    this.#list = undefined;
    this.#first = 0;
  }

  /** Measures the rows, and moves the window to where the list is scrolled. */
  readonly #place = (): void => {
    const list = this.#list;
    // A row that a style hides has no height to measure.
    const rows = [...(list?.querySelectorAll<HTMLElement>('.item') ?? [])].filter((row) => row.offsetHeight);
    if (!list?.clientHeight || !rows.length) return;
    const columns = rows.filter((row) => row.offsetTop === rows[0]!.offsetTop).length;
    const gap = parseFloat(getComputedStyle(list).rowGap) || 0;
    // A bounding box loses precision far down the list, and thousands of rows multiply the error.
    const lineHeight = Math.max(1, gap + Math.min(...rows.map((row) => parseFloat(getComputedStyle(row).height))));
    const spareLines = Math.ceil(SPARE_LINES / columns);
    const first = Math.max(0, Math.floor(list.scrollTop / lineHeight) - spareLines) * columns;
    // Room for the tallest that the list may grow.
    const height = Math.max(list.clientHeight, parseFloat(getComputedStyle(list).maxHeight) || 0);
    const count = (Math.ceil(height / lineHeight) + 2 * spareLines + Number(columns > 1)) * columns;
    list.style.setProperty('--_line-height', `${(this.#lineHeight = lineHeight)}px`);
    if (first === this.#first && count === this.#count && columns === this.#columns) return;
    this.#first = first;
    this.#count = count;
    this.#columns = columns;
    this.#host.requestUpdate();
  };
}
