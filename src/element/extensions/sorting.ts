import { css, html } from 'lit';
import { sortingStrings } from '../../locales/english/sorting.js';
import { addEnglish } from '../../locales/translator.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { pathIcon } from '../templates/icons.js';
import type { Decoration, Extension, ExtensionContext } from './extension.js';

/** Within this distance of the list's edge, a drag scrolls it. */
const EDGE_PIXELS = 40;
const PAGE_ROWS = 10;

const styles = css`
  .handle {
    cursor: grab;
    touch-action: none;
    svg {
      stroke-width: 2.75;
    }
  }
  .full .item:has(.handle) {
    grid-template-columns: auto 1fr auto calc(3 * var(--_button));
    @container (width < 28em) {
      grid-template-columns: auto 1fr auto;
    }
  }
  .item[data-dragged] {
    position: relative;
    z-index: 1;
    border-radius: var(--_radius);
    background: Canvas;
    box-shadow: 0 0.3em 1em #0004;
    opacity: 0.92;
  }
  .item[data-target] {
    border-radius: var(--_radius);
    outline: 2px dashed var(--_accent);
    outline-offset: -2px;
  }
`;

/** Lets the person put the rows in another order, by dragging a handle or with its arrow keys. */
class Sorting implements Extension, Decoration {
  readonly decoration = this;
  readonly styles = styles;
  readonly #context: ExtensionContext;
  #announcement = '';

  constructor(context: ExtensionContext) {
    this.#context = context;
  }

  readonly places: Decoration['places'] = {
    notes: (usual) =>
      html`${usual}
        <div class="unseen" role="status" aria-live="assertive">${this.#announcement}</div>`,
    actions: (usual, { translator, disabled }, upload) =>
      html`<button
          type="button"
          class="handle"
          part="button handle"
          title=${translator.text('move')}
          aria-label=${translator.text('actionOnFile', { action: translator.text('move'), name: upload.name })}
          aria-keyshortcuts="ArrowUp ArrowDown Home End"
          ?disabled=${disabled}
          @keydown=${(event: KeyboardEvent) => this.#keyPressed(event, upload)}
          @pointerdown=${(event: PointerEvent) => this.#drag(event, upload)}
        >
          ${pathIcon('M9 6v.1M9 12v.1M9 18v.1M15 6v.1M15 12v.1M15 18v.1')}</button
        >${usual}`,
  };

  #keyPressed(event: KeyboardEvent, upload: ManagedTransfer): void {
    const row = (event.currentTarget as Element).closest<HTMLElement>('.item')!;
    const columns = rowsOf(row.parentElement!).filter(
      ({ offsetTop }, _, [first]) => offsetTop === first!.offsetTop,
    ).length;
    const forwards = row.matches(':dir(rtl)') ? -1 : 1;
    const steps: Record<string, number> = {
      ArrowUp: -columns,
      ArrowDown: columns,
      ArrowLeft: -forwards,
      ArrowRight: forwards,
      PageUp: -PAGE_ROWS * columns,
      PageDown: PAGE_ROWS * columns,
      Home: -Infinity,
      End: Infinity,
    };
    const step = steps[event.key];
    if (!step) return;
    event.preventDefault();
    // Tabs, menus and carousels around the element go by the same keys.
    event.stopPropagation();
    void this.#move(upload, this.#context.host.binding.engine.list.all.indexOf(upload) + step);
  }

  async #move(upload: ManagedTransfer, wanted: number): Promise<void> {
    const { host } = this.#context;
    const { list } = host.binding.engine;
    upload.move(wanted);
    const index = list.all.indexOf(upload);
    if (index < 0) return;
    this.#announcement = host.translator.text('moved', { name: upload.name, position: index + 1, count: list.size });
    this.#context.reveal(index);
    await host.updateComplete;
    const handle = host.shadowRoot!.querySelector<HTMLElement>(`[aria-posinset="${index + 1}"] .handle`);
    handle?.closest('.item')!.scrollIntoView({ block: 'nearest' });
    handle?.focus({ preventScroll: true });
  }

  /** The row follows the pointer, and moves once, when it is let go. */
  #drag(start: PointerEvent, upload: ManagedTransfer): void {
    if (start.button || !start.isPrimary || !this.#context.isEnabled()) return;
    const row = (start.currentTarget as Element).closest<HTMLElement>('.item')!;
    const list = row.parentElement!;
    const startScroll = list.scrollTop;
    const listening = new AbortController();
    let pointer = start;
    let target: HTMLElement | undefined;
    let frame = 0;

    const follow = (): void => {
      const { clientX: x, clientY: y } = pointer;
      const { top, bottom } = list.getBoundingClientRect();
      if (pointer !== start)
        list.scrollTop += (Math.max(0, y - bottom + EDGE_PIXELS) - Math.max(0, top + EDGE_PIXELS - y)) / 2;
      row.style.translate = '';
      target?.removeAttribute('data-target');
      target = nearest(rowsOf(list), x, Math.max(top, Math.min(bottom, y)));
      target?.toggleAttribute('data-target', target !== row);
      const sideways = row.offsetWidth < list.clientWidth / 1.5 ? x - start.clientX : 0;
      row.style.translate = `${sideways}px ${Math.max(top, Math.min(bottom, y)) - start.clientY + list.scrollTop - startScroll}px`;
    };
    const animate = (): void => {
      follow();
      frame = requestAnimationFrame(animate);
    };
    const end = (dropped: boolean): void => {
      if (dropped) follow();
      listening.abort();
      cancelAnimationFrame(frame);
      row.style.translate = '';
      row.removeAttribute('data-dragged');
      target?.removeAttribute('data-target');
      if (dropped && target && target !== row)
        void this.#move(upload, Number(target.getAttribute('aria-posinset')) - 1);
    };

    // On the document, because in a long list the row may be scrolled out of what is rendered.
    const { ownerDocument: page } = row;
    const { signal } = listening;
    page.addEventListener('pointermove', (event) => event.isPrimary && (pointer = event), { signal });
    page.addEventListener('pointerup', (event) => ((pointer = event), end(true)), { signal });
    page.addEventListener('pointercancel', () => end(false), { signal });
    page.addEventListener('keydown', ({ key }) => key === 'Escape' && end(false), { signal });
    row.setAttribute('data-dragged', '');
    animate();
  }
}

function rowsOf(list: Element): HTMLElement[] {
  return [...list.querySelectorAll<HTMLElement>('.item')];
}

function nearest(rows: HTMLElement[], x: number, y: number): HTMLElement | undefined {
  const distance = (row: HTMLElement): number => {
    const { left, right, top, bottom } = row.getBoundingClientRect();
    return Math.hypot(Math.max(0, left - x, x - right), Math.max(0, top - y, y - bottom));
  };
  return rows.map((row) => ({ row, pixels: distance(row) })).sort((a, b) => a.pixels - b.pixels)[0]?.row;
}

export function sorting(context: ExtensionContext): Extension {
  addEnglish(sortingStrings);
  return new Sorting(context);
}
