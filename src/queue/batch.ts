import { isInProgress } from '../transfer/lifecycle.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import type { Transfer, TransferState } from '../transfer/transfer.js';
import type { EventDetails } from './events.js';
import { Totals } from './totals.js';

/**
 * The transfers since the queue was last idle. Its totals also count the rows from before that still need something:
 * those that failed, and those that wait for their file. Otherwise "100%" could stand above a failed row.
 */
export class Batch {
  readonly totals = new Totals();
  /** Goes up when a new batch begins. */
  number = 0;
  /** It is under way, and has not had its `complete` event. */
  open = false;
  /** What the server has taken in this batch, without what it had before. */
  sentBytes = 0;
  /** How long requests have been under way. Pauses and waits for `start()` do not count. */
  activeMs = 0;
  #activeSinceMs?: number;
  /** Those that its `complete` event names. */
  readonly #members = new Set<ManagedTransfer>();
  /** Done or cancelled. They leave the totals when the next batch begins. */
  readonly #settled = new Set<ManagedTransfer>();
  /** Taken off the list while the batch was open. */
  readonly #removed = new Set<ManagedTransfer>();

  get size(): number {
    return this.#members.size;
  }

  /** A new row, or a restored one that has been given its file. */
  add(transfer: ManagedTransfer): void {
    if (!this.open && isInProgress(transfer.status)) {
      for (const earlier of this.#settled) this.totals.delete(earlier);
      this.#settled.clear();
      this.#members.clear();
      this.number++;
      this.sentBytes = this.activeMs = 0;
    }
    this.#count(transfer);
  }

  keepTime(active: boolean, timeMs: number): void {
    this.activeMs += timeMs - (this.#activeSinceMs ?? timeMs);
    this.#activeSinceMs = active ? timeMs : undefined;
  }

  /** A retry reopens the last batch. */
  update(transfer: ManagedTransfer): void {
    if (this.totals.has(transfer) || isInProgress(transfer.status)) this.#count(transfer);
  }

  remove(transfer: ManagedTransfer): void {
    if (!this.open || !this.#members.has(transfer)) return this.#forget(transfer);
    this.#removed.add(transfer);
    // A finished file counts until the batch ends, so that a page which clears rows does not turn the percent back.
    if (transfer.state === 'failed') this.totals.delete(transfer);
  }

  /** Closes the batch, and has `announce` tell of it while the totals still count every member. */
  complete(announce: (detail: EventDetails['complete']) => void): void {
    const members = [...this.#members];
    const removed = [...this.#removed];
    const inState = (wanted: TransferState): Transfer[] => members.filter(({ state }) => state === wanted);
    this.open = false;
    this.#removed.clear();
    announce({ done: inState('done'), failed: inState('failed'), cancelled: inState('cancelled') });
    for (const transfer of removed) this.#forget(transfer);
  }

  /** When the last batch's rows are all gone, the totals speak of the older rows that are left. */
  recall(rows: readonly ManagedTransfer[]): void {
    this.activeMs = 0;
    for (const transfer of rows) if (!transfer.existing) this.#count(transfer);
  }

  #count(transfer: ManagedTransfer): void {
    const { status } = transfer;
    this.totals.set(transfer);
    if (status.kind === 'done' || status.kind === 'cancelled') this.#settled.add(transfer);
    if (!isInProgress(status)) return;
    this.open = true;
    this.#members.add(transfer);
    this.#settled.delete(transfer);
  }

  #forget(transfer: ManagedTransfer): void {
    this.totals.delete(transfer);
    this.#members.delete(transfer);
    this.#settled.delete(transfer);
  }
}
