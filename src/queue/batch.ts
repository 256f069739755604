import { percentOf } from './progress.js';
import { isOutcome, type Transfer, type TransferState } from './transfer.js';

export type StateCounts = Record<TransferState, number>;

/** Whether a file's time goes into its request more than into its bytes. */
export function isSmall({ size }: Transfer): boolean {
  return size !== null && size <= 64_000;
}

/** The transfers since the queue was last idle, and their totals. Every update costs the same, however many they are. */
export class Batch {
  readonly counts: StateCounts = {
    queued: 0,
    preparing: 0,
    sending: 0,
    waiting: 0,
    receiving: 0,
    paused: 0,
    offline: 0,
    retrying: 0,
    done: 0,
    failed: 0,
    cancelled: 0,
  };
  /** Members that count towards the totals: all but the cancelled. */
  files = 0;
  unfinished = 0;
  loaded = 0;
  confirmed = 0;
  credited = 0;
  /** The large and small files that will go without anyone's help, and their bytes that the server has not acknowledged. */
  readonly large = { files: 0, bytes: 0 };
  readonly small = { files: 0, bytes: 0 };
  #knownBytes = 0;
  /** Unfinished members of unknown size. */
  #unsized = 0;
  /** Each member, with the state that it is counted under. */
  readonly #members = new Map<Transfer, TransferState>();

  get total(): number | null {
    return this.#unsized ? null : this.#knownBytes;
  }

  get percent(): number | null {
    return this.files ? percentOf(this.credited, this.total, this.counts.done === this.files) : null;
  }

  join(transfer: Transfer): void {
    if (!this.#members.has(transfer)) this.#count(transfer);
  }

  leave(transfer: Transfer): void {
    this.#tally(transfer, -1);
    this.#members.delete(transfer);
  }

  /** Brings the totals up to date with a transfer's state, and with what `change` does to its bytes. */
  recount(transfer: Transfer, change?: () => void): void {
    this.#tally(transfer, -1);
    change?.();
    if (this.#members.has(transfer)) this.#count(transfer);
  }

  inState(state: TransferState): Transfer[] {
    return [...this.#members.keys()].filter((transfer) => transfer.state === state);
  }

  #count(transfer: Transfer): void {
    this.#members.set(transfer, transfer.state);
    this.#tally(transfer, 1);
  }

  #tally(transfer: Transfer, sign: 1 | -1): void {
    const state = this.#members.get(transfer);
    if (!state) return;
    this.counts[state] += sign;
    if (state === 'cancelled') return;
    const { loaded, confirmed } = transfer;
    const size = transfer.size ?? loaded;
    this.files += sign;
    this.loaded += sign * loaded;
    this.confirmed += sign * confirmed;
    this.credited += sign * transfer.credited;
    this.#knownBytes += sign * size;
    if (isOutcome(state)) return;
    this.unfinished += sign;
    if (transfer.size === null) this.#unsized += sign;
    if (state === 'paused') return;
    const sum = isSmall(transfer) ? this.small : this.large;
    sum.files += sign;
    sum.bytes += sign * (size - confirmed);
  }
}
