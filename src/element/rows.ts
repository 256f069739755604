import { render } from 'lit';
import type { Transfer } from '../queue/transfer.js';

/**
 * Keeps one element for each transfer in view, so that a row keeps its focus, thumbnail and moving bar. Rows never
 * change their order, which makes this a kilobyte smaller than Lit's `repeat`.
 */
export class Rows {
  readonly #elements = new Map<Transfer, HTMLElement>();

  /** Draws the rows of `shown` before `end`, and removes all others. */
  draw(
    shown: Transfer[],
    end: Element | null | undefined,
    template: (upload: Transfer, index: number) => unknown,
  ): void {
    for (const [upload, element] of this.#elements) {
      if (shown.includes(upload) && element.parentNode === end?.parentNode) continue;
      element.remove();
      this.#elements.delete(upload);
    }
    shown.reduceRight((next, upload, index) => {
      const element = this.#elements.get(upload) ?? document.createElement('div');
      render(template(upload, index), element);
      if (!element.parentNode) next?.before(element);
      this.#elements.set(upload, element);
      return element;
    }, end);
  }
}
