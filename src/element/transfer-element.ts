import {
  html,
  LitElement,
  nothing,
  type CSSResultGroup,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
} from 'lit';
import type { Strings } from '../locales/english.js';
import { stringsFor } from '../locales/registry.js';
import { Translator, type Wording } from '../locales/translator.js';
import type { Units } from '../meter/format.js';
import type { EventDetails } from '../queue/events.js';
import type { OwnerFacts } from '../queue/owners.js';
import type { Queue } from '../queue/queue.js';
import { resolveOptions } from '../transfer/options/resolve.js';
import type { Progress } from '../transfer/progress.js';
import type { Transfer } from '../transfer/transfer.js';
import type { TransferOptions } from '../transfer/transport.js';
import { ColorScheme } from './controllers/color-scheme.js';
import { Language } from './controllers/language.js';
import { ListLoader } from './controllers/list-loader.js';
import { QueueBinding } from './controllers/queue-binding.js';
import { converterFor } from './option-properties.js';
import { addStyles } from './styles/adopt.js';
import { coreStyles } from './styles/all.js';
import type { RowRenderer, View } from './templates/view.js';

/** These come some time before the first file does. */
const SIGNS_OF_USE = ['pointerenter', 'focusin', 'click'];

/** After this many updates have thrown in one task, the element waits for the next, so that an error is never a loop. */
const MOST_FAILURES = 3;

export type Variant = 'full' | 'compact' | 'summary' | 'gallery' | 'avatar';

/** What sets uploads and downloads apart. */
export interface ElementKind<OwnQueue extends Queue> {
  /** The shared queue of that name, or a new private one. */
  queueFor: (name?: string) => OwnQueue;
  wording?: Wording;
}

/**
 * Shows a queue, and passes on its methods and events. A subclass says where transfers come from.
 *
 * @slot file-icon - The icon of a row without a thumbnail. Like each `*-icon`, it is copied into every row.
 * @slot done-icon - The icon of a finished row.
 * @slot failed-icon - The icon of a failed row.
 * @slot pause-icon - The icon of a row's pause button.
 * @slot resume-icon - The icon of a row's resume button.
 * @slot cancel-icon - The icon of a row's cancel button.
 * @slot retry-icon - The icon of a row's retry button.
 * @slot remove-icon - The icon of a row's remove button.
 * @csspart summary - The totals.
 * @csspart summary-status - What the batch is doing.
 * @csspart summary-percent - The total percent.
 * @csspart summary-bar - The track of the total bar.
 * @csspart summary-fill - What has been sent, in the total bar.
 * @csspart summary-confirmed - What the server has acknowledged, in the total bar.
 * @csspart summary-size - The total bytes.
 * @csspart summary-speed - The total speed.
 * @csspart summary-eta - The total time left.
 * @csspart summary-result - How long a finished batch took, and its mean speed.
 * @csspart graph - The graph of recent speed.
 * @csspart list - The scrolling list of rows.
 * @csspart item - A row. It also carries its state, as in `::part(item failed)`.
 * @csspart thumbnail - A row's picture or icon.
 * @csspart name - The file's name.
 * @csspart status - What the transfer is doing, or waiting for.
 * @csspart percent - Its percent.
 * @csspart bar - The track of its bar.
 * @csspart fill - What has been sent.
 * @csspart confirmed - What the server has acknowledged.
 * @csspart size - Its bytes.
 * @csspart speed - Its speed.
 * @csspart eta - Its time left.
 * @csspart error - An error message.
 * @csspart button - Any button. It also carries its action, as in `::part(button cancel)`.
 * @cssprop --upload-progress-accent - The colour of bars, main buttons and focus rings.
 * @cssprop --upload-progress-on-accent - The colour of text on the accent.
 * @cssprop --upload-progress-success - The colour of what is done.
 * @cssprop --upload-progress-warning - The colour of what is stalled or about to be tried again.
 * @cssprop --upload-progress-danger - The colour of errors.
 * @cssprop --upload-progress-muted - The colour of secondary text.
 * @cssprop --upload-progress-line - The colour of borders and tracks.
 * @cssprop --upload-progress-radius - The radius of corners.
 * @cssprop --upload-progress-space - The unit of padding and gaps.
 * @cssprop --upload-progress-tile - The least width of a gallery's tile, and the width of an avatar.
 * @cssprop --upload-progress-list-height - The height at which the list starts to scroll.
 */
export abstract class TransferElement<OwnQueue extends Queue = Queue> extends LitElement {
  static override styles: CSSResultGroup = coreStyles;
  static override properties: PropertyDeclarations = {
    variant: { converter: converterFor('variant') },
    units: { converter: converterFor('units') },
    queue: {},
    strings: { converter: converterFor('strings') },
    renderRow: { attribute: false },
  };

  static {
    // A long list measures its rows after an update, and then needs another.
    this.disableWarning?.('change-in-update');
  }

  /** `full`; `compact` is a button and one bar; `summary` is the totals alone. Uploads also have `gallery`, a grid of tiles, and `avatar`, one picture. @default 'full' */
  declare variant: Variant;
  /** `decimal` (MB/s), `binary` (MiB/s) or `bits` (Mbit/s). @default 'decimal' */
  declare units: Units;
  /** Replaces entries of the string table for this element; JSON in the attribute. */
  declare strings?: Partial<Strings>;
  /** Replaces the content of each row. */
  declare renderRow?: RowRenderer;

  /** @internal */
  readonly binding: QueueBinding<OwnQueue>;
  readonly #kind: ElementKind<OwnQueue>;
  /** @internal */
  protected readonly list = new ListLoader(this, () => this.view());
  readonly #language = new Language(this);
  readonly #scheme = new ColorScheme(this);
  #translator?: Translator;
  #queueName?: string;
  /** It has been moved to another document, which cannot use Lit's style sheets. */
  #moved = false;
  #failures = 0;

  /** @internal */
  constructor(kind: ElementKind<OwnQueue>) {
    super();
    this.#kind = kind;
    this.binding = new QueueBinding(this, {
      queueFor: kind.queueFor,
      describe: (ownOptions) => this.describe(ownOptions),
    });
    this.binding.observers.push({ onEvent: (_, detail) => this.#translateError(detail) }, this.list);
    for (const type of SIGNS_OF_USE) this.addEventListener(type, () => this.preload());
    this.variant = 'full';
    this.units = 'decimal';
  }

  /** Elements with the same name share one queue, which outlives them. */
  get queue(): string | undefined {
    return this.#queueName;
  }

  set queue(name: string | undefined) {
    this.#queueName = name ?? undefined;
    this.binding.sync();
  }

  /** The queue that this element shows. */
  get transferQueue(): OwnQueue {
    return this.binding.queue;
  }

  /** Every transfer in the list, in the order added. */
  get uploads(): readonly Transfer[] {
    return this.transferQueue.uploads;
  }

  /** The current batch as a whole. Current whenever it is read. */
  get progress(): Progress {
    return this.transferQueue.progress;
  }

  /** Starts the files that `manual` held back. */
  start(): void {
    this.binding.engine.start(this.binding.starts);
  }

  /** Pauses every transfer, and those added before `resume()`. */
  pause(): void {
    this.transferQueue.pause();
    this.requestUpdate();
  }

  /** Resumes every paused transfer. */
  resume(): void {
    this.transferQueue.resume();
    this.requestUpdate();
  }

  /** Cancels every unfinished transfer. */
  cancel(): void {
    this.transferQueue.cancel();
  }

  /** Retries every failed transfer. */
  retry(): void {
    this.binding.flush();
    this.transferQueue.retry();
  }

  /** Removes the finished transfers, and those that wait for `start()`. Work under way goes on. */
  clear(): void {
    this.transferQueue.clear();
  }

  /** @internal */
  get translator(): Translator {
    const { tag: locale } = this.#language;
    if (this.#translator?.format.locale !== locale) {
      this.#translator = new Translator(
        { locale, units: this.units },
        { ...stringsFor(locale), ...(resolveOptions({ strings: this.strings }).strings as object) },
        this.#kind.wording,
      );
    }
    return this.#translator;
  }

  /** @internal What stands above the summary. */
  protected abstract renderIntake(view: View): TemplateResult;

  /** @internal Starts to load what the first file will need. */
  protected preload(): void {
    this.list.load();
    this.binding.engine.runnerLoader.preload();
  }

  /** @internal */
  protected view(): View {
    const { binding, translator } = this;
    const extend: View['extend'] = (_, usual) => usual;
    return { binding, engine: binding.engine, translator, host: this, disabled: false, dragging: false, extend };
  }

  /** @internal The element as an owner of transfers, given the options that were set on it. */
  protected describe(ownOptions: TransferOptions): Omit<OwnerFacts, 'present'> {
    const look = { variant: this.variant, units: this.units, strings: this.strings };
    // The queue sees these only when one is wrong, and then fails files with an error that names it.
    const wrongLook = resolveOptions(look).problem && look;
    return {
      ownOptions: { ...ownOptions, ...wrongLook },
      name: '',
      single: false,
      passive: this.variant === 'summary',
    };
  }

  protected override createRenderRoot(): HTMLElement | DocumentFragment {
    // What a server rendered is drawn anew, unless Lit's hydration is there to take it over.
    if (!('litElementHydrateSupport' in globalThis)) this.shadowRoot?.replaceChildren();
    return this.#moved ? (this.shadowRoot ?? this.attachShadow({ mode: 'open' })) : super.createRenderRoot();
  }

  /** Called by the browser, which drops the styles of an element that moves to another document. */
  protected adoptedCallback(): void {
    this.#moved = true;
    this.requestUpdate();
  }

  protected override performUpdate(): void {
    try {
      super.performUpdate();
    } catch (error) {
      if (!this.#failures++) setTimeout(() => (this.#failures = 0));
      throw error;
    }
  }

  protected override shouldUpdate(): boolean {
    return this.#failures < MOST_FAILURES;
  }

  protected override update(changed: PropertyValues): void {
    if (this.#moved) addStyles(this.shadowRoot!, coreStyles, 0);
    super.update(changed);
  }

  protected override async scheduleUpdate(): Promise<void> {
    // Adding thousands of files is task enough, so their first rows are drawn in one of their own.
    if (this.list.view?.flooded) await new Promise((resolve) => setTimeout(resolve));
    await super.scheduleUpdate();
  }

  protected override async getUpdateComplete(): Promise<boolean> {
    await super.getUpdateComplete();
    await Promise.all([this.list.loading, this.binding.engine.runnerLoader.loading]);
    await super.getUpdateComplete();
    await this.list.view?.window.loading;
    return super.getUpdateComplete();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.size) this.binding.sync();
    this.#translator = undefined;
    // A server only draws the drop area.
    if (this.isConnected || this.hasUpdated) this.list.prepare(this.binding.engine.list.size > 0);
  }

  protected override render(): TemplateResult {
    const view = this.view();
    // prettier-ignore
    const announcement = html`<div class="unseen" role="status" aria-live="polite">${this.list.view?.announcement}</div>`;
    return html`<div class="fit">
        <div
          class="frame ${this.variant} ${view.dragging ? 'dragging' : ''}"
          dir=${this.#language.rightToLeft ? 'rtl' : nothing}
          @click=${() => this.requestUpdate()}
          @input=${(event: Event) => this.contains(event.target as Node) || event.stopPropagation()}
        >
          ${this.renderIntake(view)}${this.list.render(view)}
        </div>
      </div>
      ${this.#scheme.render()}${this.binding.bubbles ? announcement : nothing}`;
  }

  /** Listeners get an error's message in the element's language. */
  #translateError(detail: object): void {
    const { upload, error = upload?.error } = detail as Partial<EventDetails['error']>;
    if (error) error.message = this.translator.text(error.key, error.values);
  }
}
