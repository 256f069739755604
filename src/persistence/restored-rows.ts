import { MultiMap } from '../platform/multi-map.js';
import type { Engine } from '../queue/engine.js';
import { atRest } from '../transfer/byte-counts.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { destinationOf } from '../transfer/options/destination.js';
import type { Owner } from '../transfer/owner.js';
import type { ResolvedOptions } from '../transfer/transport.js';
import { asPicked, fileKey } from './identity.js';
import type { Journal } from './journal.js';
import { adopt } from './orphans.js';
import type { ResumeRecord } from './record-store.js';
import { openHandle } from './stored-handle.js';
import { whileErasing } from './tombstones.js';

/** An earlier page's record, and the options under which it was found. */
export interface Lead {
  record: ResumeRecord;
  options: ResolvedOptions;
  /** The file came from a stored handle, and not from the person. */
  reopened?: boolean;
  /** It outlasts an attempt, so that a pause in the middle of it does not start it again. */
  adoption?: ReturnType<typeof adopt>;
}

/** Which row stands for each record, among all the uploaders of this page. */
const holders = new Map<string, { row: ManagedTransfer; rows: RestoredRows }>();

export function holderOf({ id }: ResumeRecord): { row: ManagedTransfer; rows: RestoredRows } | undefined {
  return holders.get(id);
}

/** The rows of one queue that stand for an earlier page's record, until they have taken it over. */
export class RestoredRows {
  readonly #leads = new Map<ManagedTransfer, Lead>();
  /** Those that wait for their file. */
  readonly #awaiting = new MultiMap<string, ManagedTransfer>();
  readonly #engine: Pick<Engine, 'withdraw' | 'supply' | 'discard'>;
  readonly #journal: Journal;

  constructor(engine: Pick<Engine, 'withdraw' | 'supply' | 'discard'>, journal: Journal) {
    this.#engine = engine;
    this.#journal = journal;
  }

  leadOf(row: ManagedTransfer): Lead | undefined {
    return this.#leads.get(row);
  }

  /** The row that waits for a file of this owner, path and size. */
  rowAwaiting(candidate: ManagedTransfer): ManagedTransfer | undefined {
    const fits = ({ owner, status }: ManagedTransfer): boolean =>
      owner === candidate.owner && status.kind === 'needs-file';
    return this.#awaiting.find(fileKey(asPicked(candidate)), fits);
  }

  link(row: ManagedTransfer, lead: Lead): void {
    this.unlink(row);
    this.#leads.set(row, lead);
    holders.set(lead.record.id, { row, rows: this });
    if (!row.file) this.#awaiting.add(fileKey(lead.record), row);
    row.count(atRest(lead.record.stored));
  }

  /** Parts a row from its record, and leaves the record as it is. */
  unlink(row: ManagedTransfer): void {
    const record = this.#leads.get(row)?.record;
    if (!record) return;
    this.#leads.delete(row);
    this.#awaiting.delete(fileKey(record), row);
    if (holders.get(record.id)?.row === row) holders.delete(record.id);
  }

  /** Notes that a row has its file. */
  supplied(row: ManagedTransfer): void {
    this.#awaiting.delete(fileKey(asPicked(row)), row);
  }

  /** Takes a row off the list, and leaves its record for another uploader or page. */
  withdraw(row: ManagedTransfer): void {
    this.unlink(row);
    this.#engine.withdraw(row);
  }

  withdrawAwaiting(owner: Owner): void {
    for (const row of [...this.#leads.keys()]) if (row.owner === owner && !row.file) this.withdraw(row);
  }

  /** Removes a row's record, and what it left on the server, unless another tab has taken it over. */
  giveUp(row: ManagedTransfer): void {
    const lead = this.#leads.get(row);
    if (!lead) return;
    this.unlink(row);
    const { options } = lead;
    const erase = async (): Promise<void> => {
      const record = await adopt(lead.record);
      if (typeof record === 'string') return;
      const { checkpoint } = record;
      const destination = destinationOf(options, row.ownFields);
      if (checkpoint !== undefined) this.#engine.discard(row, { checkpoint, options, destination });
      await this.#journal.erase(record);
    };
    void whileErasing(
      lead.record.id,
      erase().catch(() => {}),
    );
  }

  /** Opens a row's file from its stored handle, asking for permission if `ask`. False without a handle. */
  reopen(row: ManagedTransfer, ask: boolean): boolean {
    const lead = this.#leads.get(row);
    const handle = lead?.record.handle;
    if (!handle) return false;
    void openHandle(handle, ask).then((file) => {
      if (file === 'later' || row.status.kind !== 'needs-file') return;
      if (file !== 'never' && file.size === row.size) {
        lead.reopened = true;
        return this.#engine.supply(row, file);
      }
      // The file is gone, changed or refused, so the next click opens the picker.
      lead.record.handle = undefined;
      row.dispatch({ type: 'lose-handle' });
    });
    return true;
  }
}
