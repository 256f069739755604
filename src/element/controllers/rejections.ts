import { html, nothing, type TemplateResult } from 'lit';
import type { Translator } from '../../locales/translator.js';
import type { QueueObserver } from '../../queue/dispatcher.js';
import type { EventDetails } from '../../queue/events.js';
import type { Owner } from '../../transfer/owner.js';
import { CROSS, pathIcon } from '../templates/icons.js';
import type { QueueBinding } from './queue-binding.js';

const NAMED = 3;

/** One notice for all the files that the last pick or drop left out, however many they are. */
export class Rejections implements QueueObserver {
  #count = 0;
  #first: EventDetails['reject'][] = [];

  constructor(binding: QueueBinding) {
    binding.observers.push(this);
  }

  onReject(_: Owner, rejection: EventDetails['reject']): void {
    this.#count += rejection.count ?? 1;
    if (this.#first.length < NAMED) this.#first.push(rejection);
  }

  clear(): void {
    this.#count = 0;
    this.#first = [];
  }

  render(translator: Translator, dismiss: () => void): TemplateResult | typeof nothing {
    if (!this.#count) return nothing;
    return html`<div class="rejections" part="rejections error" role="alert">
      <div>
        <b>${translator.text('rejected', { count: this.#count })}</b>
        ${this.#first.map(
          ({ file, error }) => html`<div><bdi>${file.name}</bdi>: ${translator.text(error.key, error.values)}</div>`,
        )}
        ${this.#count > NAMED ? '…' : ''}
      </div>
      <button type="button" part="button dismiss" aria-label=${translator.text('dismiss')} @click=${dismiss}>
        ${pathIcon(CROSS)}
      </button>
    </div>`;
  }
}
