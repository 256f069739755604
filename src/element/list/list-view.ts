import { html, nothing, type LitElement, type ReactiveController, type TemplateResult } from 'lit';
import { listStrings } from '../../locales/english/list.js';
import { addEnglish } from '../../locales/translator.js';
import { formatSpeed } from '../../meter/format.js';
import type { QueueObserver } from '../../queue/dispatcher.js';
import type { EventName } from '../../queue/events.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { addStyles } from '../styles/adopt.js';
import { coreStyles } from '../styles/all.js';
import { layout } from '../styles/layout.js';
import { meters } from '../styles/meters.js';
import type { View } from '../templates/view.js';
import { Announcer } from './announcer.js';
import { FocusKeeper } from './focus-keeper.js';
import { ListWindow } from './list-window.js';
import { PaintController } from './paint-controller.js';
import { icon } from './row-icons.js';
import { renderRow } from './row.js';
import { renderSummary } from './summary.js';

addEnglish(listStrings);

/** All that shows a queue's transfers: the summary, the rows, and what is said of them. */
export class ListView implements ReactiveController, QueueObserver {
  /** For the extensions that draw into rows. */
  static readonly icon = icon;

  readonly window: ListWindow;
  readonly #host: LitElement;
  readonly #paint: PaintController;
  readonly #announcer: Announcer;

  constructor(host: LitElement, view: () => View) {
    const { binding, translator } = view();
    this.#host = host;
    this.window = new ListWindow(host);
    this.#paint = new PaintController(host, () => binding.engine);
    this.#announcer = new Announcer(view);
    new FocusKeeper(host);
    host.addController(this);
    // The first unit that Intl formats makes it load its data, which is better done before files arrive.
    formatSpeed(0, translator.format);
  }

  /** Whether a great many files were added since the last render. */
  get flooded(): boolean {
    return this.#paint.flooded;
  }

  /** What the element's live region is to say. */
  get announcement(): Text | undefined {
    return this.#announcer.text;
  }

  onEvent(name: EventName, detail: object): void {
    this.#announcer.onEvent(name, detail);
    if (name !== 'progress') this.onChange();
  }

  onChange(): void {
    this.#paint.onChange();
  }

  refresh(): void {
    this.#paint.refresh();
  }

  hostUpdate(): void {
    // Before the styles of extensions and subclasses, which overrule these.
    addStyles(this.#host.shadowRoot!, [meters, layout], coreStyles.length);
  }

  render(view: View): TemplateResult {
    const { variant } = view.host;
    const listed = variant !== 'compact' && variant !== 'summary';
    const failure = !listed && this.#announcer.failureText(view);
    const hasRows = view.engine.list.size > 0 || view.extend('listEnd', nothing) !== nothing;
    const row = (upload: ManagedTransfer, index: number): TemplateResult =>
      renderRow(view, upload, index, this.#paint.read(upload, upload.state));
    return html`${renderSummary(view, this.#paint)}
    ${failure ? html`<div class="note failed" part="error">${failure}</div>` : nothing}
    ${listed && hasRows ? this.window.render(view, row) : nothing}`;
  }
}
