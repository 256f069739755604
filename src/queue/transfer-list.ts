import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import type { Owner } from '../transfer/owner.js';

/** The rows of a queue, in order. */
export class TransferList {
  /** Whether any row has had a type that tells its kind. */
  hasTypedFiles = false;
  #members = new Set<ManagedTransfer>();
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
    this.hasTypedFiles ||= transfer.type !== 'application/octet-stream';
  }

  /** Puts these rows at a place in the list, taking them from where they were. */
  insert(transfers: ManagedTransfer[], index: number): void {
    for (const transfer of transfers) this.add(transfer);
    const moved = new Set(transfers);
    const others = this.all.filter((transfer) => !moved.has(transfer));
    this.#members = new Set([...others.slice(0, index), ...moved, ...others.slice(index)]);
    this.#array = undefined;
  }

  delete(transfer: ManagedTransfer): void {
    this.#members.delete(transfer);
    this.#array = undefined;
  }
}
