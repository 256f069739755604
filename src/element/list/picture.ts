import { noChange } from 'lit';
import { Directive, directive, type ElementPart } from 'lit/directive.js';
import { loadWithRetries, onDemand } from '../../platform/on-demand.js';

const loadThumbnails = onDemand(() => import('./thumbnails.js'), 'watchThumbnail');

class Picture extends Directive {
  #file?: File;

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Lit takes the directive's signature from here
  render(_file: File | null): unknown {
    return noChange;
  }

  override update({ element }: ElementPart, [file]: [File | null]): unknown {
    // jsdom draws nothing.
    if (file && file !== this.#file && 'createImageBitmap' in window) {
      this.#file = file;
      loadWithRetries(loadThumbnails).then(
        ({ watchThumbnail }) => watchThumbnail(element, file),
        // The row keeps its icon.
        () => {},
      );
    }
    return noChange;
  }
}

/** Draws a file's thumbnail into the element that it stands on. */
export const picture = directive(Picture);
