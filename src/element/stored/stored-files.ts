import { crops } from '../../images/crop-frame.js';
import type { QueueObserver } from '../../queue/dispatcher.js';
import type { Engine } from '../../queue/engine.js';
import type { EventDetails, EventName } from '../../queue/events.js';
import type { ExistingFile } from '../../transfer/existing-file.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Decoration, Extension, ExtensionContext, IntakeParticipant } from '../extensions/extension.js';
import { areEqual } from '../form/field-value.js';
import type { FormEntry, FormParticipant } from '../form/form-participant.js';
import { addInOrder, deriveContent, sortInPlaces, type FieldContent, type UploadFact } from './derive.js';
import { parseExisting } from './parse-existing.js';
import { createRow, describeRow } from './stored-row.js';
import { storedPlaces, storedStyles } from './stored-view.js';

type Upload = UploadFact & { row: ManagedTransfer };

/** Keeps the facts that `deriveContent` goes by, and makes the element's rows what it says. The form is written from those. */
class StoredFiles implements Extension, Decoration, IntakeParticipant, QueueObserver, FormParticipant {
  readonly decoration = this;
  readonly intake = this;
  readonly styles = storedStyles;
  readonly form = this;
  readonly places = storedPlaces(
    (row) => (row.existing ? this.#existing.get(row.value!) : undefined),
    () => this.problem,
  );
  problem?: string;

  // What the application says is stored: by `existing`, and by `value` alone.
  #existing = new Map<string, ExistingFile>();
  #named = new Set<string>();
  // What has been done to that.
  readonly #removed = new Set<string>();
  readonly #deleted = new Set<string>();
  #moved = false;
  /** Finished uploads whose successor is on its way. */
  readonly #replaced = new Set<ManagedTransfer>();
  readonly #successors = new WeakSet<ManagedTransfer>();

  /** The row of each stored value, on the list or not. */
  readonly #rows = new Map<string, ManagedTransfer>();
  /** What is known of the uploads that `value` has dropped, in case it names them again. */
  readonly #dropped = new Map<string, ExistingFile>();
  /** The values' order when the element left a shared queue, which outlives it. */
  #parked?: string[];
  #engine?: Engine;
  #given: unknown;
  /** What `value` was set to since the last render, unless the person has changed it since. */
  #justWanted?: string[];
  #single?: boolean;
  #applying = false;
  readonly #context: ExtensionContext;

  constructor(context: ExtensionContext) {
    this.#context = context;
    context.host.binding.observers.push(this);
    context.host.addController({
      hostDisconnected: () => queueMicrotask(() => this.sync()),
      hostUpdated: () => (this.#justWanted = undefined),
    });
  }

  sync(): void {
    const { host, value } = this.#context;
    const { engine } = host.binding;
    const present = engine.shared && !host.isConnected ? undefined : engine;
    const { single } = host.binding.owner;
    const changed = host.existing !== this.#given || present !== this.#engine || single !== this.#single;
    if (this.#applying) return;
    // A row may have come back after a reload.
    if (!changed && !value.requested) return single ? this.#apply() : undefined;
    const wanted = value.requested && value.values;
    // A framework sets both in one go, in any order, and `value` has the last word.
    const justWanted = (this.#justWanted = wanted ?? this.#justWanted);
    value.quietly(() => {
      if (present !== this.#engine) this.#leave();
      [this.#engine, this.#single] = [present, single];
      if (!present) return;
      value.requested = undefined;
      const order = host.existing === this.#given ? undefined : this.#takeExisting(host.existing);
      if (justWanted) this.#takeValue(justWanted);
      this.#apply({ order: justWanted ?? this.#parked ?? order, quiet: true });
      this.#parked = undefined;
    });
    this.#context.writeFormValue();
  }

  onEvent(name: EventName, detail: object): void {
    const { upload: row } = detail as Partial<EventDetails['state']> as { upload?: ManagedTransfer };
    if (!row || this.#applying || !this.#context.host.binding.owners.includes(row.owner)) return;
    this.#justWanted = undefined;
    if (name === 'move' && row.existing) this.#moved = true;
    if (name === 'remove' && row.deleted) this.#deleted.add(row.value!);
    if (name === 'remove' && row.existing) this.#removed.add(row.value!);
    const mayBeStored = name === 'success' && this.#isStored(row.value);
    // The application may list a file before its upload is through.
    if (mayBeStored) this.#removed.delete(row.value!);
    if (mayBeStored || (this.#single && (name === 'state' || name === 'remove'))) this.#apply();
    if (name === 'remove' && row.existing) this.#context.writeFormValue();
  }

  onReplace(successor: ManagedTransfer, others: ManagedTransfer[]): void {
    this.#successors.add(successor);
    for (const row of others) if (row.value !== null && !row.existing && !row.deleting) this.#replaced.add(row);
    // They are all about to go, and none is to come back in between.
    this.#applying = true;
    for (const row of others) row.remove();
    this.#applying = false;
    this.#context.writeFormValue();
  }

  onReset(): ManagedTransfer[] {
    this.#justWanted = undefined;
    this.#named.clear();
    this.#removed.clear();
    this.#replaced.clear();
    this.#moved = false;
    this.#apply({ order: [...this.#existing.keys()], quiet: true });
    return [...this.#existing.keys()].flatMap((value) => this.#rows.get(value) ?? []);
  }

  entries(): FormEntry[] {
    const { removedName } = this.#context.host;
    if (!removedName) return [];
    const listed = new Set(this.#ownRows.map(({ value }) => value));
    return this.#derive()
      .gone.filter((value) => this.#existing.has(value) && !listed.has(value))
      .map((value) => [removedName, value]);
  }

  get #ownRows(): ManagedTransfer[] {
    const { engine, owners } = this.#context.host.binding;
    return engine.list.ownedBy(owners);
  }

  #isStored(value: string | null): boolean {
    return this.#existing.has(value!) || this.#named.has(value!);
  }

  #derive(): FieldContent<Upload> {
    // A picture replaces nothing while the person may still close its editor.
    const isUndecided = (row: ManagedTransfer): boolean =>
      crops.has(row) && !row.original && !this.#successors.has(row) && row.replaces;
    const rows = new Set([...this.#replaced, ...this.#ownRows]);
    const uploads = [...rows]
      .filter((row) => !row.existing && row.state !== 'cancelled' && !isUndecided(row))
      .map((row) => ({ row, finished: row.state === 'done', replaced: this.#replaced.has(row) }));
    const stored = [...new Set([...this.#existing.keys(), ...this.#named])].filter(
      (value) => !this.#deleted.has(value),
    );
    const { sortable } = this.#context.host;
    return deriveContent({ single: Boolean(this.#single), sortable, stored, removed: this.#removed, uploads });
  }

  /** Gives the order that the application now asks for, if that is news and the person has none of their own. */
  #takeExisting(given: unknown): string[] | undefined {
    const before = [...this.#existing.keys()];
    this.#given = given;
    try {
      this.#existing = new Map(parseExisting(given).map((entry) => [String(entry.value), entry]));
      this.problem = undefined;
    } catch (error) {
      // Sent without its values, the form would tell the server to drop the files.
      const detail = `"existing" cannot be read: ${(error as Error).message}.`;
      this.problem = this.#context.host.translator.text('errorConfig', { detail });
    }
    for (const value of before) {
      if (this.#existing.has(value)) continue;
      for (const facts of [this.#named, this.#removed]) facts.delete(value);
    }
    const order = [...this.#existing.keys()];
    const shown = this.#ownRows.map(({ value }) => value);
    if (areEqual(sortInPlaces(shown, order), shown)) this.#moved = false;
    return this.#moved || areEqual(sortInPlaces(before, order), before) ? undefined : order;
  }

  #takeValue(values: string[]): void {
    const wanted = new Set(this.#single ? values.slice(-1) : values);
    const { kept, uploads } = this.#derive();
    const finished = uploads.map(({ row }) => row).filter(({ value }) => value !== null);
    for (const value of kept) if (!wanted.has(value) && !this.#rows.get(value)?.deleting) this.#removed.add(value);
    for (const row of finished) {
      const { name, size, type, value } = row;
      if (wanted.has(value!) || row.deleting) continue;
      this.#dropped.set(value!, { name, size: size!, type, value: value! });
      this.#replaced.delete(row);
      this.#engine!.withdraw(row, true);
    }
    const uploaded = new Set([...finished, ...this.#replaced].map(({ value }) => value));
    for (const value of wanted) {
      this.#removed.delete(value);
      if (!uploaded.has(value)) this.#named.add(value);
    }
  }

  /** Takes its rows out of the queue, where the next element brings its own. */
  #leave(): void {
    const rows = this.#engine?.list.all ?? [];
    if (rows.length) this.#parked = rows.flatMap(({ value }) => value ?? []);
    for (const row of this.#rows.values()) this.#engine!.withdraw(row, true);
    this.#rows.clear();
    this.#replaced.clear();
  }

  /** Makes the rows match the facts. `order` is one that the values are to have. */
  #apply({ order, quiet }: { order?: string[]; quiet?: boolean } = {}): void {
    const engine = this.#engine;
    if (!engine || this.#applying) return;
    this.#applying = true;
    this.#adoptUploads(engine);
    const { kept, gone, uploads, settled } = this.#derive();
    const storedRows = kept.map((value) => this.#rowFor(value, engine));
    const wanted = new Set([...storedRows, ...uploads.map(({ row }) => row)]);
    const known = [...this.#rows.values(), ...this.#replaced];
    for (const row of known) if (!wanted.has(row)) engine.withdraw(row, quiet);

    const before = engine.list.all;
    const returning = [...wanted].filter((row) => !engine.list.has(row));
    const byValue = new Map([...wanted].map((row) => [row.value, row]));
    const inOrder = order?.flatMap((value) => byValue.get(value) ?? []) ?? [];
    const rows = sortInPlaces(addInOrder(addInOrder(addInOrder(before, inOrder), storedRows), returning), inOrder);
    if (returning.length) engine.prepend(returning);
    if (!areEqual(rows, engine.list.all)) {
      engine.list.insert(rows, 0);
      engine.events.changed(rows[0]!);
    }

    if (settled) {
      for (const value of gone) this.#removed.add(value);
      this.#replaced.clear();
    }
    for (const value of this.#rows.keys()) if (!this.#isStored(value)) this.#rows.delete(value);
    this.#applying = false;
  }

  /** An upload that the application lists as stored keeps its row, its place and its picture. */
  #adoptUploads(engine: Engine): void {
    for (const row of [...this.#ownRows, ...this.#replaced]) {
      const { value, existing } = row;
      if (existing || !this.#isStored(value)) continue;
      const twin = this.#rows.get(value!);
      if (twin) engine.withdraw(twin, true);
      row.noteStored(value!);
      this.#rows.set(value!, row);
      this.#replaced.delete(row);
    }
  }

  #rowFor(value: string, engine: Engine): ManagedTransfer {
    const entry = this.#existing.get(value);
    const row =
      this.#rows.get(value) ??
      createRow(engine, this.#context.host.binding.owner, entry ?? this.#dropped.get(value) ?? { name: value, value });
    this.#rows.set(value, row);
    if (entry) describeRow(row, entry);
    return row;
  }
}

export const storedFiles = (context: ExtensionContext): Extension => new StoredFiles(context);
