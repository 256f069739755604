import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import type { Owner } from '../transfer/owner.js';

/** The rows of a queue, in order. */
export class TransferList {
  readonly #members = new Set<ManagedTransfer>();
  #array?: readonly ManagedTransfer[];

  get size(): number {
    return this.#members.size;
  }

  /** A snapshot, which stays as it is while the list changes. */
  get all(): readonly ManagedTransfer[] {
    return (this.#array ??= [...this.#members]);
  }

  ownedBy(owners: readonly Owner[]): ManagedTransfer[] {
    return this.all.filter(({ owner }) => owners.includes(owner));
  }

  has(transfer: ManagedTransfer): boolean {
    return this.#members.has(transfer);
  }

  add(transfer: ManagedTransfer): void {
    this.#members.add(transfer);
    this.#array = undefined;
  }

  delete(transfer: ManagedTransfer): void {
    this.#members.delete(transfer);
    this.#array = undefined;
  }
}
