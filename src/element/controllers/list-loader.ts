import { html, nothing, type LitElement } from 'lit';
import { exportOnDemand, loadWithRetries } from '../../platform/on-demand.js';
import type { QueueObserver } from '../../queue/dispatcher.js';
import type { EventName } from '../../queue/events.js';
import type { ListView } from '../list/list-view.js';
import type { View } from '../templates/view.js';

export const loadListView = exportOnDemand(() => import('../list/list-view.js'), 'ListView');

/** How many files are named while the list cannot be drawn. */
const NAMED = 10;

/** Loads an element's `ListView`, and passes on to it. If that fails, it says in plain text how the files fare. */
export class ListLoader implements QueueObserver {
  view?: ListView;
  /** Resolves when the first try at loading is over, either way. */
  loading?: Promise<void>;
  #lost = false;
  /** The last event of each kind that came before the view did. */
  readonly #missed = new Map<EventName, object>();
  readonly #host: LitElement;
  readonly #view: () => View;

  constructor(host: LitElement, view: () => View) {
    this.#host = host;
    this.#view = view;
  }

  load(): void {
    this.loading ??= new Promise((resolve) => {
      const tried = (): void => {
        this.#lost = !loadListView.loaded;
        this.#host.requestUpdate();
        resolve();
      };
      // Once the retries are spent, the next use starts over.
      loadWithRetries(loadListView, tried).then(tried, () => (this.loading = undefined));
    });
  }

  /** Called before each update. The code may have been loaded for another element. */
  prepare(hasRows: boolean): void {
    if (this.view) return;
    if (hasRows && !this.#lost) this.load();
    if (!loadListView.loaded) return;
    this.view = new loadListView.loaded(this.#host, this.#view);
    for (const event of this.#missed) this.view.onEvent(...event);
    this.#missed.clear();
  }

  onEvent(name: EventName, detail: object): void {
    if (this.view) return this.view.onEvent(name, detail);
    this.#missed.delete(name);
    this.#missed.set(name, detail);
    this.onChange();
  }

  onChange(): void {
    if (this.view) return this.view.onChange();
    this.load();
    this.#host.requestUpdate();
  }

  refresh(): void {
    if (this.view) this.view.refresh();
    else this.#host.requestUpdate();
  }

  render(view: View): unknown {
    const { translator, engine } = view;
    if (this.view || !this.#lost || !engine.list.size) return this.view?.render(view) ?? nothing;
    const named = engine.list.all.slice(-NAMED);
    const rows = named.map(
      ({ name, state, error }) =>
        html`<div part="item ${state}">
          <bdi>${name}</bdi>: ${translator.text(error?.key ?? state, error?.values)}
        </div>`,
    );
    const advice = named.some(({ error }) => error?.key === 'errorReload') ? '' : translator.text('errorReload');
    return html`<div class="note failed" part="error" role="alert">${rows}${advice}</div>`;
  }
}
