import { html } from 'lit';
import { plainFormStrings } from '../../locales/english/plain-forms.js';
import { addEnglish } from '../../locales/translator.js';
import type { QueueObserver } from '../../queue/dispatcher.js';
import type { EventDetails, EventName } from '../../queue/events.js';
import { goesWithForm } from '../../transfer/lifecycle.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { transportFor } from '../../transports/protocols.js';
import type {
  Decoration,
  Extension,
  ExtensionContext,
  ExtensionHost,
  IntakeParticipant,
} from '../extensions/extension.js';
import type { FormEntry, FormParticipant } from '../form/form-participant.js';
import { welcome } from './arrival.js';
import { visibleMarks } from './error-marks.js';
import { fieldStyles, hideNested } from './field-styles.js';
import { fields, inFlight, isChosen, isReady, needsPreparing, type Field, type Offer } from './fields.js';
import { entriesOf } from './form-entries.js';
import { completeReturning } from './handover.js';
import { InputMirror } from './input-mirror.js';
import { serveLibraries } from './libraries.js';
import { busyForms, takeOverSubmit } from './native-submit.js';
import { renderOffer } from './offer-view.js';
import { trackedFetch } from './tracked-fetch.js';

/** `protocol="submit"`: the files wait in the form, and show their progress whoever sends it. */
class FormField implements Extension, Decoration, IntakeParticipant, QueueObserver, FormParticipant, Field {
  readonly form = this;
  readonly decoration = this;
  readonly intake = this;
  readonly styles = fieldStyles;
  readonly fetch: FormParticipant['fetch'] = (input, init) => trackedFetch(input, init);
  readonly host: ExtensionHost;
  readonly firstMarks: string[];
  readonly #context: ExtensionContext;
  #mirror?: InputMirror;
  #offer?: Offer;
  #reviewDue = false;
  #wroteEntries = false;
  /** A submit has passed since the files were chosen, so a request in flight is that submit's. */
  #submitted = false;

  constructor(context: ExtensionContext) {
    const { host } = context;
    this.host = host;
    this.#context = context;
    this.firstMarks = visibleMarks(host.getRootNode() as ParentNode);
    host.binding.observers.push(this);
    host.addController({ hostConnected: () => queueMicrotask(() => this.sync()), hostDisconnected: () => this.sync() });
    host.addEventListener('click', (event) => this.#clicked(event));
    // Its attempts must be ready to follow a request that htmx has already begun. If this fails, they try again.
    host.binding.engine.runnerLoader.preload();
    Promise.resolve(transportFor(host.binding.options)).catch(() => {});
    void welcome(this, (change) => (this.#mirror ? this.#mirror.quietly(change) : change()));
  }

  readonly places: Decoration['places'] = {
    notes: (usual, view) => {
      const isMoot = this.#offer?.action === 'resend' && !this.rows.some(isChosen);
      return html`${usual}${renderOffer(view, isMoot ? undefined : this.#offer)}`;
    },
  };

  get name(): string {
    return this.host.binding.options.fieldName ?? this.host.name;
  }

  get rows(): ManagedTransfer[] {
    const { engine, owner, owners, options } = this.host.binding;
    return options.forForm && !owner.passive ? engine.list.ownedBy(owners) : [];
  }

  get ready(): ManagedTransfer[] {
    const { options } = this.host.binding;
    return this.rows.filter((row) => isReady(row, options));
  }

  get writesEntries(): boolean {
    return Boolean(this.#mirror?.input.name);
  }

  offer(offer?: Offer): void {
    this.#offer = offer;
    this.host.requestUpdate();
  }

  entries(): FormEntry[] {
    const { options } = this.host.binding;
    const rows = this.rows.filter((row) => (row.existing ? !row.deleting : isReady(row, options)));
    return entriesOf(rows, this.name, this.host.name || this.name);
  }

  covers(upload: ManagedTransfer): boolean {
    return upload.state !== 'failed' || isChosen(upload);
  }

  sync(): void {
    const { host } = this;
    const { forForm } = host.binding.options;
    if (forForm && host.isConnected) fields.add(this);
    else fields.delete(this);
    serveLibraries();
    const input = forForm ? this.#context.wrappedInput() : undefined;
    const previous = this.#mirror;
    if (previous?.input !== input) {
      previous?.release(!forForm);
      this.#mirror = input && new InputMirror(input, this, this.#context);
      // Replacing the input is an old way to clear it.
      if (previous) this.#mirror?.follow();
    }
    if (input && input.parentNode !== host) hideNested(input);
    this.#mirror?.connect(fields.has(this));
    if (this.#wroteEntries !== this.writesEntries) this.#context.writeFormValue();
    this.#wroteEntries = this.writesEntries;
    this.#reviewSoon();
  }

  beforeAdd(): void {
    if (this.#offer?.action === 'restore') this.offer(undefined);
    this.#submitted &&= this.rows.some((row) => inFlight.has(row));
    this.#mirror?.dropTaken();
    // Those that the server has are no part of the next submit, and must not count against its limits.
    for (const row of this.rows) if (row.state === 'done' && !row.existing) row.remove();
  }

  onEvent(name: EventName, detail: object): void {
    const { upload } = detail as EventDetails['add'];
    if (name === 'add') completeReturning(upload as ManagedTransfer);
  }

  onChange(upload: ManagedTransfer): void {
    inFlight.get(upload)?.follow(upload);
    this.#mirror?.invalidate();
    this.#reviewSoon();
  }

  onSubmit(event: SubmitEvent): boolean {
    const sending = this.rows.some((row) => inFlight.has(row));
    if (busyForms.has(event.target as HTMLFormElement) || (sending && this.#submitted)) return true;
    this.#prepare();
    this.#submitted = true;
    takeOverSubmit(event, () => this.#context.isEnabled() && this.ready.length > 0);
    return false;
  }

  /** A request that is under way goes on, as it would from a bare input. */
  onReset(): ManagedTransfer[] {
    this.offer(undefined);
    this.#mirror?.clear();
    return this.rows.filter((row) => inFlight.has(row));
  }

  #reviewSoon(): void {
    if (this.#reviewDue) return;
    this.#reviewDue = true;
    queueMicrotask(() => {
      this.#reviewDue = false;
      this.#mirror?.refresh();
      this.#prepare();
      if (fields.has(this)) this.#mirror?.announce();
    });
  }

  /** Checks and hooks run when a file is chosen, so that the form has the final file whoever sends it. */
  #prepare(): void {
    const { options } = this.host.binding;
    for (const row of this.rows) {
      const waits = row.status.kind === 'held' && goesWithForm(row.status) && !inFlight.has(row);
      if (waits && needsPreparing(row, options)) row.dispatch({ type: 'start', forForm: true });
    }
  }

  /** Retry on a file whose form has failed can only mean the form. */
  #clicked(event: Event): void {
    const isRetry = event.composedPath().some((node) => (node as Partial<Element>).part?.contains('retry'));
    if (isRetry && this.#offer?.action === 'resend') this.#offer.run();
  }
}

export function formField(context: ExtensionContext): Extension {
  addEnglish(plainFormStrings);
  return new FormField(context);
}
