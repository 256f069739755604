import { html, nothing } from 'lit';
import { tileStyles } from '../styles/tile-styles.js';
import { loadListView } from '../controllers/list-loader.js';
import { pathIcon } from '../templates/icons.js';
import type { Extension, ExtensionContext } from './extension.js';

/** The `gallery` and `avatar` variants. Their rows are the usual ones, laid out as tiles. */
export const tiles = (context: ExtensionContext): Extension => ({
  decoration: {
    styles: tileStyles,
    places: {
      // The list is the drop area, and has the button.
      dropzone: () => nothing,
      // A tile has room for both its kind and, as a badge, its outcome.
      thumbnail(usual, { extend, host }, upload) {
        const showsOutcome = (upload.state === 'done' && !upload.existing) || upload.state === 'failed';
        return showsOutcome
          ? html`<span class="kind">${extend('icon', loadListView.loaded!.icon('file', host), upload)}</span>${usual}`
          : usual;
      },
      listEnd(_, { translator, disabled, engine }) {
        const avatar = context.host.variant === 'avatar';
        const label = translator.text('browse', { count: avatar ? 1 : 5 });
        return html`<div class="add-tile" role="listitem">
          <button
            type="button"
            class="add browse"
            part="button add browse"
            title=${label}
            aria-label=${avatar ? label : nothing}
            ?disabled=${disabled}
            @click=${() => context.askForFiles()}
          >
            ${pathIcon(avatar && engine.list.size ? 'M5 19l1-4L16 5l3 3L9 18zM14 7l3 3' : 'M12 5v14M5 12h14')}
            ${avatar ? nothing : translator.text('add')}
          </button>
        </div>`;
      },
    },
  },
});
