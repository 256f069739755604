import type { LitElement, ReactiveController } from 'lit';

/** Rows kept beyond each edge, so that Tab always finds a next button, which scrolls the list on. */
const SPARE_LINES = 3;

/** The rows of a list that are rendered. */
export interface RowRange {
  first: number;
  count: number;
  columns: number;
  /** A row to bring into view after the next render. */
  reveal?: number;
}

/** Measures an element's rows, and moves their range to where the list is scrolled. */
export class ListScroller implements ReactiveController {
  #lineHeight = 64;
  #list?: HTMLElement;
  #resizes?: ResizeObserver;
  readonly #host: LitElement;
  readonly #range: RowRange;

  constructor(host: LitElement, range: RowRange) {
    this.#host = host;
    this.#range = range;
    host.addController(this);
    host.requestUpdate();
  }

  hostUpdated(): void {
    const range = this.#range;
    const list = this.#host.isConnected ? this.#host.renderRoot.querySelector<HTMLElement>('.list') : null;
    if (list !== (this.#list ?? null)) {
      this.hostDisconnected();
      this.#list = list ?? undefined;
      list?.addEventListener('scroll', this.#place);
      this.#place();
    }
    this.#watchSize(list?.querySelector('.spacer:not([hidden])') ? list : undefined);
    if (range.reveal && list) {
      this.#place();
      list.scrollTop = Math.floor(range.reveal / range.columns) * this.#lineHeight;
    }
    range.reveal = undefined;
  }

  hostDisconnected(): void {
    this.#watchSize(undefined);
    this.#list = undefined;
    this.#range.first = 0;
  }

  /** Only a list with rows out of view needs that. WebKit may report any observer in a container to the page, as an error. */
  #watchSize(list: HTMLElement | undefined): void {
    if (!list) this.#resizes = void this.#resizes?.disconnect();
    // jsdom has no layout.
    else if (!this.#resizes && 'ResizeObserver' in window) {
      // In the next frame, because a change of layout inside the observer is such an error too.
      (this.#resizes = new ResizeObserver(() => requestAnimationFrame(this.#place))).observe(list);
    }
  }

  readonly #place = (): void => {
    const list = this.#list;
    const range = this.#range;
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
    if (first === range.first && count === range.count && columns === range.columns) return;
    Object.assign(range, { first, count, columns });
    this.#host.requestUpdate();
  };
}
