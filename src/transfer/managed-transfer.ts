import type { StringKey } from '../locales/english.js';
import { isFile } from '../platform/class-of.js';
import { randomId } from '../platform/random-id.js';
import { atRest, capped, NO_BYTES, type ByteCounts } from './byte-counts.js';
import type { TransferError } from './errors.js';
import { formValueOf } from './form-value.js';
import {
  hasStarted,
  NEW,
  stateOf,
  transition,
  type LifecycleEvent,
  type Phase,
  type Postponement,
  type AttemptHistory,
  type Status,
} from './lifecycle.js';
import type { FieldValues } from './options/values.js';
import { Outcome } from './outcome.js';
import type { Owner } from './owner.js';
import { percentOf, type Estimate, type Progress } from './progress.js';
import type { TransferResponse } from './response.js';
import type { Source } from './source.js';
import { isOutcome, type FileFacts, type Transfer, type TransferState } from './transfer.js';
import type { ResolvedOptions, TransferOptions } from './transport.js';

/** What a transfer needs to know of its attempt. */
export interface CurrentAttempt {
  readonly phase: Phase;
  readonly launched: boolean;
  readonly awaitingReply: boolean;
  readonly received: number;
  /** How long the server has been silent, once that is too long to pass over. Otherwise 0. */
  readonly overdueMs: number;
  /** Stops its reports. It runs none of the page's code. */
  close(): void;
  abort(): void;
}

/** A checkpoint, with what it is good for. */
export interface SavedProgress {
  checkpoint: unknown;
  options: ResolvedOptions;
  destination: string;
}

/** What a transfer needs of its queue. */
export interface TransferHost {
  /** Updates the queue's own books. It runs none of the page's code. */
  statusChanged(transfer: ManagedTransfer, previous: Status): void;
  /** Tells the page. */
  stateChanged(transfer: ManagedTransfer, previous: TransferState, status: Status): void;
  bytesChanged(transfer: ManagedTransfer): void;
  /** Its destination or its thumbnail has changed. */
  changed(transfer: ManagedTransfer): void;
  optionsOf(owner: Owner): ResolvedOptions;
  /** Its speed and time left, while an attempt has any to give. */
  estimateOf(transfer: ManagedTransfer): Estimate | undefined;
  /** Removes from the server what the transfer left there. */
  discard(transfer: ManagedTransfer, saved?: SavedProgress): void;
  askForFile(transfer: ManagedTransfer): void;
  retry(transfer: ManagedTransfer): void;
  remove(transfer: ManagedTransfer): void;
  delete(transfer: ManagedTransfer): Promise<void>;
  move(transfer: ManagedTransfer, index: number): void;
}

const idPrefix = randomId().slice(0, 20);
let created = 0;

/** A transfer as the package sees it. Its status changes only in `dispatch()`, and its bytes only in `count()`. */
export class ManagedTransfer implements Transfer {
  name: string;
  path: string;
  type: string;
  size: number | null;
  file: File | null;
  checksum: string | null = null;
  prepared: number | null = null;
  response: TransferResponse | null = null;
  error: TransferError | null = null;
  stateSinceMs = 0;
  retryAtMs: number | null = null;
  /** It was added to take the place of its owner's other files, which therefore do not count against its limits. */
  replaces = false;
  /** The server has been asked to delete it, and has not yet answered. */
  deleting = false;
  /** It has been deleted from the server. */
  deleted = false;
  /** What its row has to say that is no error. */
  declare notice?: StringKey;

  readonly #number = ++created;
  readonly #host: TransferHost;
  readonly #owner: Owner;
  readonly #source?: Source;
  #status: Status<CurrentAttempt>;
  #bytes = NO_BYTES;
  #saved?: SavedProgress;
  #original?: { file: File; path: string };
  #ownOptions?: TransferOptions;
  #ownFields?: FieldValues;
  #outcome?: Outcome;
  #thumbnail?: string | null;
  /** The value under which the application knows it as stored. */
  #storedAs?: string;

  constructor(host: TransferHost, owner: Owner, about: File | FileFacts, origin: TransferOrigin = {}) {
    const picked = isFile(about);
    this.file = picked ? about : null;
    this.name = about.name;
    this.path = (picked ? about.webkitRelativePath : about.path) || this.name;
    this.type = about.type || 'application/octet-stream';
    this.size = about.size;
    this.#host = host;
    this.#owner = owner;
    this.#source = origin.source;
    this.#ownOptions = origin.options;
    this.#status = origin.status ?? NEW;
    if (this.#status.kind !== 'done') return;
    this.#storedAs = this.#status.response.reference;
    this.#publish(this.#status, NEW);
    this.#bytes = atRest(this.size ?? 0);
  }

  /** Vue wraps objects without a tag in a proxy, through which private fields cannot be read. */
  get [Symbol.toStringTag](): string {
    return 'Transfer';
  }

  get id(): string {
    return idPrefix + this.#number.toString(16).padStart(12, '0');
  }

  get state(): TransferState {
    return stateOf(this.#status);
  }

  get existing(): boolean {
    return this.#storedAs !== undefined;
  }

  get value(): string | null {
    return this.valueAt();
  }

  get progress(): Progress {
    const { loaded, confirmed, credited } = this.#bytes;
    const { state, size: total } = this;
    const percent = percentOf(credited, total, state === 'done');
    const speed = state === 'queued' || state === 'preparing' ? null : 0;
    const eta = state === 'done' ? 0 : null;
    return { loaded, confirmed, total, percent, speed, eta, stalled: false, ...this.#host.estimateOf(this) };
  }

  get received(): number {
    return this.attempt?.received ?? 0;
  }

  get finished(): Promise<TransferResponse> {
    return (this.#outcome ??= new Outcome(this.#status)).promise;
  }

  get endpoint(): string | undefined {
    return this.#ownOptions?.endpoint as string | undefined;
  }

  set endpoint(endpoint: string | undefined) {
    this.#redirect('endpoint', () => (this.#ownOptions = endpoint ? { endpoint } : undefined));
  }

  get fields(): FieldValues {
    return (this.#ownFields ??= {});
  }

  set fields(fields: FieldValues) {
    this.#redirect('fields', () => (this.#ownFields = fields));
  }

  get thumbnail(): string | null | undefined {
    return this.#thumbnail;
  }

  set thumbnail(url: string | null | undefined) {
    this.#thumbnail = url;
    this.#host.changed(this);
  }

  pause(): void {
    const { launched, awaitingReply } = this.attempt ?? {};
    const request = launched && !this.#saved ? 'finish' : awaitingReply ? 'await-reply' : 'abort';
    this.dispatch({ type: 'pause', request });
  }

  resume(): void {
    if (this.#status.kind === 'needs-file') this.#host.askForFile(this);
    else this.dispatch({ type: 'resume', phase: this.attempt?.phase ?? 'sending' });
  }

  cancel(): void {
    this.dispatch({ type: 'cancel' });
  }

  retry(): void {
    this.#host.retry(this);
  }

  remove(): void {
    this.#host.remove(this);
  }

  async delete(): Promise<void> {
    await (this.#status.kind === 'done' ? this.#host.delete(this) : this.remove());
  }

  move(index: number): void {
    this.#host.move(this, index);
  }

  // The rest is not part of the public `Transfer`.

  get owner(): Owner {
    return this.#owner;
  }

  get status(): Status<CurrentAttempt> {
    return this.#status;
  }

  get attempt(): CurrentAttempt | undefined {
    return 'attempt' in this.#status ? this.#status.attempt : undefined;
  }

  get bytes(): ByteCounts {
    return this.#bytes;
  }

  /** With it, the transfer is resumable. */
  get saved(): SavedProgress | undefined {
    return this.#saved;
  }

  /** What `add()` was given, in place of a picked file. */
  get source(): Source | undefined {
    return this.#source;
  }

  /** The file as it was added, once `validate` and `transform` are through with it. */
  get original(): { file: File; path: string } | undefined {
    return this.#original;
  }

  /** The file as it was added, whether or not another has taken its place. */
  get pickedFile(): File | null {
    return this.#original?.file ?? this.file;
  }

  /** Options for this transfer alone. */
  get ownOptions(): TransferOptions | undefined {
    return this.#ownOptions;
  }

  get ownFields(): FieldValues | undefined {
    return this.#ownFields;
  }

  /** Its value, found in the reply by this path in place of its owner's. A form's own reply gives none. */
  valueAt(path?: string): string | null {
    const status = this.#status;
    if (this.existing || status.kind !== 'done') return this.#storedAs ?? null;
    const { valueFrom, forForm } = this.#host.optionsOf(this.#owner);
    return forForm ? null : (formValueOf(status.response, path ?? valueFrom) ?? null);
  }

  /** Makes a finished upload one of the existing files. */
  noteStored(value: string): void {
    this.#storedAs = value;
  }

  /** Applies an event. The page's code runs last, so whatever it does finds the transfer and the queue in order. */
  dispatch(event: LifecycleEvent<CurrentAttempt>): void {
    const previous = this.#status;
    const next = transition(previous, event);
    if (next === previous) return;

    const endedAttempt = 'attempt' in next ? undefined : this.attempt;
    endedAttempt?.close();
    this.#status = next;
    this.#publish(next, previous);
    const abandoned = next.kind === 'cancelled' ? this.#saved : undefined;
    if (endedAttempt || next.kind === 'cancelled') this.#settleBytes(next);
    this.#host.statusChanged(this, previous);

    if (isOutcome(stateOf(previous))) this.#outcome = undefined;
    this.#outcome?.settle(next);
    if (next.kind === 'cancelled') this.#host.discard(this, abandoned);
    endedAttempt?.abort();
    if (stateOf(next) !== stateOf(previous)) this.#host.stateChanged(this, stateOf(previous), next);
  }

  count(bytes: ByteCounts): void {
    this.#bytes = capped(bytes, this.size);
    this.#host.bytesChanged(this);
  }

  resize(size: number | null): void {
    this.size = size;
    this.count(this.#bytes);
  }

  rename(name: string, type?: string): void {
    this.path = this.path.slice(0, this.path.length - this.name.length) + name;
    this.name = name;
    this.type = type || this.type;
  }

  /** Gives a restored row its file. */
  supply(file: File): void {
    if (this.#status.kind !== 'needs-file') return;
    this.file = file;
    this.dispatch({ type: 'supply-file' });
  }

  /** Puts what `transform` made in the place of the file. */
  replaceFile(file: File): void {
    this.#original = { file: this.file!, path: this.path };
    this.file = file;
    this.rename(file.name, file.type);
    this.resize(file.size);
  }

  /** Notes work that comes before sending: how far it is, the digest that it found, or the type of what it made. */
  notePreparation(facts: Partial<Pick<Transfer, 'prepared' | 'checksum' | 'type'>>): void {
    Object.assign(this, facts);
  }

  /** Notes that the server has deleted the file, or why it has not. */
  noteDeletion(error?: TransferError): void {
    this.deleted = !error;
    this.error = error ?? null;
  }

  save(saved: SavedProgress | undefined): void {
    this.#saved = saved;
  }

  /** Forgets what was sent, and has it removed from the server. */
  startAfresh(): void {
    const saved = this.#saved;
    this.#saved = undefined;
    this.count(NO_BYTES);
    this.#host.discard(this, saved);
  }

  /** Keeps the public fields in step with the status. */
  #publish(status: Status, previous: Status): void {
    if (stateOf(status) !== stateOf(previous)) this.stateSinceMs = performance.now();
    const facts = status as Partial<Postponement> & { history?: AttemptHistory; postponed?: Postponement };
    const { error = facts.history?.error, retryAtMs } = facts.postponed ?? facts;
    this.retryAtMs = retryAtMs ?? null;
    this.error = error ?? null;
    this.response =
      (status.kind === 'done' ? status.response : status.kind === 'failed' && status.error.response) || null;
  }

  /** Nothing is in flight any more. A transfer that will go on keeps its bar where it is. */
  #settleBytes({ kind }: Status): void {
    if (kind === 'done' || kind === 'cancelled') this.#saved = undefined;
    if (kind === 'done') this.count(atRest((this.size ??= this.#bytes.loaded)));
    else if (!this.#saved) this.count(NO_BYTES);
    else if (kind === 'failed') this.count(atRest(this.#bytes.stored));
  }

  #redirect(property: string, change: () => unknown): void {
    if (hasStarted(this.#status)) {
      throw new DOMException(`"${property}" cannot be set: ${this.name} has started.`, 'InvalidStateError');
    }
    if (this.#saved) this.startAfresh();
    change();
    this.#host.changed(this);
  }
}

/** What sets a transfer apart from a file that was just picked. */
export interface TransferOrigin {
  source?: Source;
  options?: TransferOptions;
  status?: Status<never>;
}
