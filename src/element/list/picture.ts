import { noChange } from 'lit';
import { Directive, directive, type ElementPart } from 'lit/directive.js';
import { loadWithRetries, onDemand } from '../../platform/on-demand.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { View } from '../templates/view.js';

const loadThumbnails = onDemand(() => import('./thumbnails.js'), 'watchThumbnail');

type Subject = [file: File | null, upload: ManagedTransfer, view: View];

class Picture extends Directive {
  #source: File | string | null = null;

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Lit takes the directive's signature from here
  render(..._subject: Subject): unknown {
    return noChange;
  }

  override update({ element }: ElementPart, subject: Subject): unknown {
    const source = subject[1].thumbnail || subject[0];
    // jsdom draws nothing.
    if (source !== this.#source && 'createImageBitmap' in window) {
      this.#source = source;
      loadWithRetries(loadThumbnails).then(
        ({ watchThumbnail }) => watchThumbnail(element, ...subject),
        // The row keeps its icon.
        () => {},
      );
    }
    return noChange;
  }
}

/** Draws a row's thumbnail into the element that it stands on: the one that it was given, or else one of this file. */
export const picture = directive(Picture);
