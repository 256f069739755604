import type { LitElement, ReactiveController } from 'lit';
import type { Translator } from '../../locales/translator.js';
import type { QueueObserver } from '../../queue/dispatcher.js';
import type { EventName } from '../../queue/events.js';
import { isInProgress } from '../../transfer/lifecycle.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { sumOver } from '../../transfer/owner.js';
import type { QueueBinding } from '../controllers/queue-binding.js';
import { areEqual } from './field-value.js';
import type { FormEntry, FormParticipant } from './form-participant.js';
import type { FormInternals } from './internals.js';

/** What the form control needs of its element. */
export interface FormSettings {
  name: string;
  valueFrom?: string;
  required: boolean;
  /** It takes part in the form at all. */
  active: boolean;
  /** Its stored files are not listed yet. A submit waits for them, and is validated then. */
  loading: boolean;
  translator: Translator;
  participants: FormParticipant[];
  /** Hears that the form has been given the present values. */
  written(): void;
}

/** The values of a longer list are not written for every change, but for a submit and when the list comes to rest. */
const SHORT_LIST = 100;

/** Gives a form the values of the element's finished uploads, and says why it cannot be submitted. */
export class FormControl implements ReactiveController, QueueObserver {
  #stale = false;
  #checkDue = false;
  /** Whether files that are still on their way count: towards `required`, or in a participant's entries. */
  #heedsUnfinished = true;
  /** What the values were last written for. */
  #writtenFor: unknown[] = [];
  /** Uploads that block the form. Kept up to date, because the browser reads validity without asking first. */
  readonly #blocking = new Set<ManagedTransfer>();
  readonly #host: LitElement;
  readonly #internals: FormInternals;
  readonly #binding: QueueBinding;
  readonly #settings: () => FormSettings;

  constructor(host: LitElement, internals: FormInternals, binding: QueueBinding, settings: () => FormSettings) {
    this.#host = host;
    this.#internals = internals;
    this.#binding = binding;
    this.#settings = settings;
    host.addController(this);
    binding.observers.push(this);
  }

  get blocked(): boolean {
    return this.#blocking.size > 0 || this.broken;
  }

  /** Whether its values cannot be worked out at all. */
  get broken(): boolean {
    return Boolean(participantProblem(this.#settings()));
  }

  hostConnected(): void {
    // A shared queue may have gone on while the element was away.
    this.write();
  }

  hostUpdated(): void {
    const { name, valueFrom, active, participants } = this.#settings();
    const now = [name, valueFrom, active, participants.length, ...this.#binding.owners];
    const same = areEqual<unknown>(now, this.#writtenFor);
    this.#writtenFor = now;
    if (same) this.#validate();
    else this.write();
  }

  onChange(transfer: ManagedTransfer): void {
    const { list } = this.#binding.engine;
    const unfinished = isInProgress(transfer.status) && list.has(transfer);
    if (unfinished && !this.#heedsUnfinished && !this.#blocking.has(transfer)) return;
    if (list.size <= SHORT_LIST) return this.write();
    const settings = this.#settings();
    const counts = settings.active && list.has(transfer) && this.#binding.owners.includes(transfer.owner);
    if (counts && problemOf(transfer, settings)) this.#blocking.add(transfer);
    else this.#blocking.delete(transfer);
    this.#validate(settings);
    this.#stale = true;
    if (this.#checkDue) return;
    this.#checkDue = true;
    queueMicrotask(() => this.#writeAtRest());
  }

  onEvent(name: EventName): void {
    if (name === 'complete' && this.#stale) this.write();
  }

  /** All that the element adds to its form. */
  entries(settings: FormSettings = this.#settings()): FormEntry[] {
    const values = this.#rows(settings).flatMap((upload) => entriesOf(upload, settings) ?? []);
    return settings.active ? [...values, ...settings.participants.flatMap((one) => one.entries())] : [];
  }

  write(): void {
    const settings = this.#settings();
    const values = new FormData();
    this.#stale = false;
    this.#blocking.clear();
    for (const upload of this.#rows(settings)) if (problemOf(upload, settings)) this.#blocking.add(upload);
    if (!settings.participants.some(({ writesEntries }) => writesEntries)) {
      for (const entry of this.entries(settings)) values.append(...entry);
    }
    this.#internals.setFormValue(values);
    this.#validate(settings);
    settings.written();
  }

  #rows({ active }: FormSettings): ManagedTransfer[] {
    const { engine, owners } = this.#binding;
    return active ? engine.list.ownedBy(owners) : [];
  }

  #writeAtRest(): void {
    this.#checkDue = false;
    if (this.#stale && !sumOver(this.#binding.owners, ({ inProgress }) => inProgress)) this.write();
  }

  #validate(settings: FormSettings = this.#settings()): void {
    const [first] = this.#blocking;
    const problem = participantProblem(settings) ?? (first && problemOf(first, settings));
    const least = Math.max(Number(settings.required), this.#binding.options.minFiles ?? 0);
    const valueMissing =
      settings.active &&
      !settings.loading &&
      sumOver(this.#binding.owners, ({ occupied, deleting }) => occupied - deleting) < least;
    this.#heedsUnfinished = valueMissing || settings.participants.some((one) => 'covers' in one);
    if (!problem && !valueMissing) return this.#internals.setValidity({});
    const root = this.#host.shadowRoot;
    const anchor = root?.querySelector<HTMLElement>('.browse') ?? root?.querySelector('button') ?? undefined;
    const missing = settings.translator.text(least > 1 ? 'formTooFew' : 'formRequired', { count: least });
    this.#internals.setValidity({ customError: Boolean(problem), valueMissing }, problem ?? missing, anchor);
  }
}

function participantProblem({ active, participants }: FormSettings): string | undefined {
  return active ? participants.find(({ problem }) => problem)?.problem : undefined;
}

function entriesOf(upload: ManagedTransfer, { name, valueFrom, participants }: FormSettings): FormEntry[] | undefined {
  if (upload.deleting || participants.some((one) => one.covers?.(upload))) return [];
  const value = name ? upload.valueAt(valueFrom) : null;
  return value === null ? undefined : [[name, value]];
}

function problemOf(upload: ManagedTransfer, settings: FormSettings): string | undefined {
  const { name, valueFrom, translator } = settings;
  const { kind } = upload.status;
  const lacking = kind === 'failed' || kind === 'needs-file';
  if (!(lacking || (kind === 'done' && name)) || entriesOf(upload, settings)) return;
  if (lacking) return translator.text('formFailed', { name: upload.name });
  return translator.text('errorConfig', { detail: `"value-from" is "${valueFrom}", which the reply lacks.` });
}
