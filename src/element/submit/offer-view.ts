import { html, nothing } from 'lit';
import type { View } from '../templates/view.js';
import type { Offer } from './fields.js';

const NAMED = 3;

/** The button that sends the form again, or the one that chooses its last files again. */
export function renderOffer({ translator, disabled }: View, offer: Offer | undefined): unknown {
  if (!offer) return nothing;
  const run = (): void => offer.run();
  if (offer.action === 'resend') {
    return html`<div class="offer">
      <button type="button" class="text" part="button resend" ?disabled=${disabled} @click=${run}>
        ${translator.text('resend')}
      </button>
    </div>`;
  }
  const { names } = offer;
  // Each name is isolated, so that one in another script does not turn the line around.
  const shown = names.slice(0, NAMED).map((name) => `\u2068${name}\u2069`);
  const name = shown.join(', ') + (names.length > NAMED ? ', …' : '');
  return html`<div class="offer">
    <span class="note" part="note" id="last-sent">${translator.text('lastSent', { name })}</span>
    <button
      type="button"
      class="text"
      part="button restore"
      aria-describedby="last-sent"
      ?disabled=${disabled}
      @click=${run}
    >
      ${translator.text('restore')}
    </button>
  </div>`;
}
