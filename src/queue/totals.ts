import type { ByteCounts } from '../transfer/byte-counts.js';
import { goesWithForm, stateOf, type Status } from '../transfer/lifecycle.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { percentOf } from '../transfer/progress.js';
import { isOutcome, type TransferState } from '../transfer/transfer.js';

export type StateCounts = Record<TransferState, number>;

/** Whether a file's time goes into its request more than into its bytes. */
export function isSmall({ size }: { size: number | null }): boolean {
  return size !== null && size <= 64_000;
}

/** What one transfer adds to the totals. */
interface Contribution {
  status: Status;
  bytes: ByteCounts;
  size: number | null;
}

/** The sums over a set of transfers. Every update costs the same, however many they are. */
export class Totals {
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
  /** All but the cancelled. */
  files = 0;
  unfinished = 0;
  /** The unfinished, less the rows that wait for their file. */
  inProgress = 0;
  /** Those that wait for `start()` or for their form. */
  held = 0;
  /** Those that wait for their form, or are going with it. */
  forForm = 0;
  loaded = 0;
  confirmed = 0;
  /** The large and small files that will go without anyone's help, and their bytes that the server has not acknowledged. */
  readonly large = { files: 0, bytes: 0 };
  readonly small = { files: 0, bytes: 0 };
  #credited = 0;
  #knownBytes = 0;
  /** Unfinished transfers of unknown size. */
  #unsized = 0;
  readonly #contributions = new Map<ManagedTransfer, Contribution>();

  get isEmpty(): boolean {
    return !this.#contributions.size;
  }

  get total(): number | null {
    return this.#unsized ? null : this.#knownBytes;
  }

  get percent(): number | null {
    return this.files ? percentOf(this.#credited, this.total, this.counts.done === this.files) : null;
  }

  has(transfer: ManagedTransfer): boolean {
    return this.#contributions.has(transfer);
  }

  /** Counts a transfer as it is now, in place of how it was counted before. */
  set(transfer: ManagedTransfer): void {
    const contribution = { status: transfer.status, bytes: transfer.bytes, size: transfer.size };
    this.#tally(this.#contributions.get(transfer), -1);
    this.#contributions.set(transfer, contribution);
    this.#tally(contribution, 1);
  }

  delete(transfer: ManagedTransfer): void {
    this.#tally(this.#contributions.get(transfer), -1);
    this.#contributions.delete(transfer);
  }

  #tally(contribution: Contribution | undefined, sign: 1 | -1): void {
    if (!contribution) return;
    const { status, bytes } = contribution;
    const state = stateOf(status);
    this.counts[state] += sign;
    if (state === 'cancelled') return;

    const size = contribution.size ?? bytes.loaded;
    this.files += sign;
    this.loaded += sign * bytes.loaded;
    this.confirmed += sign * bytes.confirmed;
    this.#credited += sign * bytes.credited;
    this.#knownBytes += sign * size;
    if (isOutcome(state)) return;

    this.unfinished += sign;
    if (status.kind !== 'needs-file') this.inProgress += sign;
    if (status.kind === 'held') this.held += sign;
    if (goesWithForm(status)) this.forForm += sign;
    if (contribution.size === null) this.#unsized += sign;
    if (state === 'paused' || status.kind === 'held') return;

    const sum = isSmall(contribution) ? this.small : this.large;
    sum.files += sign;
    sum.bytes += sign * (size - bytes.confirmed);
  }
}
