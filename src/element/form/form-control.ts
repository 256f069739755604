import type { LitElement, ReactiveController } from 'lit';
import type { Translator } from '../../locales/translator.js';
import type { QueueObserver } from '../../queue/dispatcher.js';
import type { EventName } from '../../queue/events.js';
import { storedValueOf } from '../../transfer/form-value.js';
import { isInProgress } from '../../transfer/lifecycle.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { sumOver } from '../../transfer/owner.js';
import type { QueueBinding } from '../controllers/queue-binding.js';
import type { Extension, FormEntry } from '../extensions/extension.js';

/** What the form control needs of its element. */
export interface FormSettings {
  name: string;
  valueFrom?: string;
  required: boolean;
  /** It takes part in the form at all. */
  active: boolean;
  words: Translator;
  extensions: Extension[];
}

/** The values of a longer list are not written for every change, but for a submit and when the list comes to rest. */
const SHORT_LIST = 100;

/** Gives a form the values of the element's finished uploads, and says why it cannot be submitted. */
export class FormControl implements ReactiveController, QueueObserver {
  #stale = false;
  #checkDue = false;
  /** Whether files that are still on their way count: towards `required`, or as values of an extension's. */
  #heedsUnfinished = true;
  /** What the values were last written for. */
  #writtenFor: unknown[] = [];
  /** Uploads that block the form. Kept up to date, because the browser reads validity without asking first. */
  readonly #blocking = new Set<ManagedTransfer>();
  readonly #host: LitElement;
  readonly #internals: ElementInternals;
  readonly #binding: QueueBinding;
  readonly #settings: () => FormSettings;

  constructor(host: LitElement, internals: ElementInternals, binding: QueueBinding, settings: () => FormSettings) {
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
    return Boolean(extensionProblem(this.#settings()));
  }

  hostConnected(): void {
    // A shared queue may have gone on while the element was away.
    this.write();
  }

  hostUpdated(): void {
    const { name, valueFrom, active, extensions } = this.#settings();
    const now = [name, valueFrom, active, extensions.length, ...this.#binding.answersFor];
    const same = now.length === this.#writtenFor.length && now.every((one, index) => one === this.#writtenFor[index]);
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
    const counts = settings.active && list.has(transfer) && this.#binding.answersFor.includes(transfer.owner);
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

  write(): void {
    const settings = this.#settings();
    const { engine, answersFor } = this.#binding;
    const values = new FormData();
    this.#stale = false;
    this.#blocking.clear();
    for (const upload of settings.active ? engine.list.ownedBy(answersFor) : []) {
      const entries = entriesOf(upload, settings);
      for (const entry of entries ?? []) values.append(...entry);
      if (!entries && problemOf(upload, settings)) this.#blocking.add(upload);
    }
    for (const extension of settings.active ? settings.extensions : []) {
      for (const entry of extension.moreEntries?.() ?? []) values.append(...entry);
    }
    this.#internals.setFormValue(values);
    this.#validate(settings);
  }

  #writeAtRest(): void {
    this.#checkDue = false;
    if (this.#stale && !sumOver(this.#binding.answersFor, ({ inProgress }) => inProgress)) this.write();
  }

  #validate(settings: FormSettings = this.#settings()): void {
    const [first] = this.#blocking;
    const problem = extensionProblem(settings) ?? (first && problemOf(first, settings));
    const least = Math.max(Number(settings.required), this.#binding.options.minFiles ?? 0);
    const valueMissing = settings.active && sumOver(this.#binding.answersFor, ({ occupied }) => occupied) < least;
    this.#heedsUnfinished = valueMissing || settings.extensions.some((extension) => 'entriesOf' in extension);
    if (!problem && !valueMissing) return this.#internals.setValidity({});
    const root = this.#host.shadowRoot;
    const anchor = root?.querySelector<HTMLElement>('.browse') ?? root?.querySelector('button') ?? undefined;
    const missing = settings.words.text(least > 1 ? 'formTooFew' : 'formRequired', { count: least });
    this.#internals.setValidity({ customError: Boolean(problem), valueMissing }, problem ?? missing, anchor);
  }
}

function extensionProblem({ active, extensions }: FormSettings): string | undefined {
  return active ? extensions.find(({ formProblem }) => formProblem)?.formProblem : undefined;
}

function entriesOf(upload: ManagedTransfer, { name, valueFrom, extensions }: FormSettings): FormEntry[] | undefined {
  if (upload.deleting) return [];
  for (const extension of extensions) {
    const entries = extension.entriesOf?.(upload);
    if (entries) return entries;
  }
  const value = name ? storedValueOf(upload, valueFrom ?? '') : undefined;
  return value === undefined ? undefined : [[name, value]];
}

function problemOf(upload: ManagedTransfer, settings: FormSettings): string | undefined {
  const { name, valueFrom, words } = settings;
  const { kind } = upload.status;
  const lacking = kind === 'failed' || kind === 'needs-file';
  if (!(lacking || (kind === 'done' && name)) || entriesOf(upload, settings)) return;
  if (lacking) return words.text('formFailed', { name: upload.name });
  return words.text('errorConfig', { detail: `"value-from" is "${valueFrom}", which the reply lacks.` });
}
