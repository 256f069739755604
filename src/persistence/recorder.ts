import { fileHandles } from '../intake/file-handles.js';
import { forEachInSlices } from '../platform/next-task.js';
import { randomId } from '../platform/random-id.js';
import type { Engine } from '../queue/engine.js';
import { isRetryable } from '../queue/scheduling/retry-policy.js';
import type { TransferError } from '../transfer/errors.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { destinationOf } from '../transfer/options/destination.js';
import { NOTHING } from './fingerprint.js';
import { asPicked, listingOf, placeOf } from './identity.js';
import type { Entry, Journal } from './journal.js';
import { thisPage } from './open-pages.js';
import { FORMAT_VERSION, type ResumeRecord } from './record-store.js';
import { whileErasing } from './tombstones.js';

const LIFETIME_MS = 7 * 24 * 60 * 60_000;
/** Signing in again mends these, and usually takes a reload. */
const SIGN_IN_STATUSES = [401, 403, 419];

/** What the recorder needs of its queue. */
export interface RecorderHost extends Pick<Engine, 'list' | 'owners' | 'isReachable'> {
  readonly queueName: string;
  readonly journal: Journal;
  /** Whether an earlier page's record still stands for the transfer. */
  isRestored(transfer: ManagedTransfer): boolean;
  pagePathOf(transfer: ManagedTransfer): string;
}

/** Keeps a record of each transfer that a later page could go on with, and of no other. */
export class Recorder {
  readonly #entries = new WeakMap<ManagedTransfer, Entry>();
  readonly #changed = new Set<ManagedTransfer>();
  readonly #host: RecorderHost;
  #lastAddedAt = 0;

  constructor(host: RecorderHost) {
    this.#host = host;
  }

  /** Erases a needless record at once, and writes any other soon. */
  follow(transfer: ManagedTransfer): void {
    if (!this.#isWorthKeeping(transfer)) return this.erase(transfer);
    if (!this.#changed.size) queueMicrotask(() => void this.#writeChanged());
    this.#changed.add(transfer);
  }

  /** The transfer's record, which is made if it should have one. */
  recordOf(transfer: ManagedTransfer): ResumeRecord | undefined {
    return this.#entryOf(transfer)?.record;
  }

  /** Whether its record came from a release that did not note the query and the fields. */
  lacksDestination(transfer: ManagedTransfer): boolean {
    const entry = this.#entries.get(transfer);
    return Boolean(entry && !entry.names && !entry.record.destination);
  }

  /** Goes on with an earlier page's record, in place of any that the transfer has. */
  inherit(transfer: ManagedTransfer, record: ResumeRecord): void {
    this.erase(transfer);
    this.#entries.set(transfer, { record });
  }

  /** Resolves once the transfer's record is up to date, if it has one. */
  async write(transfer: ManagedTransfer): Promise<void> {
    const entry = this.#entryOf(transfer);
    if (!entry) return;
    const { record } = entry;
    const { saved, status, original, name, size } = transfer;
    const serverExpiry = (saved?.checkpoint as { expiresAt?: number } | undefined)?.expiresAt ?? Infinity;
    // The names are fixed by the first checkpoint. Until then they follow the owner's options.
    if (!saved || record.checkpoint === undefined) this.#name(entry, transfer);
    Object.assign(record, {
      stored: transfer.bytes.stored,
      checkpoint: saved?.checkpoint,
      paused: transfer.state === 'paused' || (status.kind === 'active' && status.pauseRequested),
      expiresAt: Math.min(serverExpiry, Date.now() + LIFETIME_MS),
      ...(original && { sentAs: { name, size } }),
    });
    if (!record.handle) void this.#addHandle(transfer, entry);
    await this.#host.journal.write(entry);
  }

  erase(transfer: ManagedTransfer): void {
    const record = this.#entries.get(transfer)?.record;
    this.#entries.delete(transfer);
    if (record) void whileErasing(record.id, this.#host.journal.erase(record));
  }

  #writeChanged(): Promise<void> {
    return forEachInSlices(this.#changed, (transfer) => {
      this.#changed.delete(transfer);
      void this.write(transfer);
    });
  }

  #isWorthKeeping(transfer: ManagedTransfer): boolean {
    const { status, saved, owner } = transfer;
    if (!this.#host.list.has(transfer) || status.kind === 'done' || status.kind === 'cancelled') return false;
    if (status.kind === 'failed' && isRefusal(status.error, Boolean(saved))) return false;
    const idle = status.kind === 'held' || status.kind === 'paused' || status.kind === 'failed';
    return !idle || Boolean(saved) || this.#host.isReachable(owner);
  }

  #entryOf(transfer: ManagedTransfer): Entry | undefined {
    const host = this.#host;
    // What `add()` was given cannot be picked again.
    const canHaveOne = transfer.file && !transfer.source && !host.isRestored(transfer);
    if (!this.#entries.has(transfer) && canHaveOne && this.#isWorthKeeping(transfer)) {
      if (host.owners.optionsFor(transfer).persist) this.#entries.set(transfer, { record: this.#newRecord(transfer) });
    }
    return this.#entries.get(transfer);
  }

  #newRecord(transfer: ManagedTransfer): ResumeRecord {
    // Files that are added in the same millisecond must still be listed in their order.
    this.#lastAddedAt = Math.max(Date.now(), this.#lastAddedAt + 0.001);
    return {
      version: FORMAT_VERSION,
      id: randomId(),
      place: '',
      owner: thisPage,
      addedAt: this.#lastAddedAt,
      expiresAt: 0,
      ...asPicked(transfer),
      paused: false,
      stored: 0,
      fingerprint: NOTHING,
    };
  }

  #name(entry: Entry, transfer: ManagedTransfer): void {
    const { owners, queueName } = this.#host;
    const { owner, saved, ownOptions, ownFields } = transfer;
    const options = saved?.options ?? owners.optionsFor(transfer);
    const pagePath = this.#host.pagePathOf(transfer);
    entry.record.place = placeOf(queueName, options);
    entry.names = {
      listing: listingOf(queueName, owner, ownOptions ? owners.optionsOf(owner) : options, pagePath),
      destination: destinationOf(options, ownFields, pagePath),
    };
  }

  /** A dropped file's handle may come after its record is written. */
  async #addHandle(transfer: ManagedTransfer, entry: Entry): Promise<void> {
    const handle = await fileHandles.get(transfer.pickedFile!);
    if (handle?.kind !== 'file' || entry.record.handle || this.#entries.get(transfer) !== entry) return;
    entry.record.handle = handle;
    await this.#host.journal.write(entry);
  }
}

/** Whether the file would only fail again after a reload. */
function isRefusal(error: TransferError, partlyStored: boolean): boolean {
  if (isRetryable(error) || error.code === 'unreadable') return false;
  const signIn = SIGN_IN_STATUSES.includes(error.status!) || error.key === 'errorRedirected';
  return !(partlyStored && (signIn || error.code === 'config'));
}
