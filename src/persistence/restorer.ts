import { crowdingError } from '../intake/rules.js';
import { memoize } from '../platform/memoize.js';
import { MultiMap } from '../platform/multi-map.js';
import { forEachInSlices } from '../platform/next-task.js';
import type { Engine } from '../queue/engine.js';
import { isInProgress } from '../transfer/lifecycle.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { destinationOf } from '../transfer/options/destination.js';
import type { Owner } from '../transfer/owner.js';
import { asPicked, currentPagePath, digestOfName, fileKey, listingOf, placeOf } from './identity.js';
import { readOrphans } from './orphans.js';
import type { ResumeRecord } from './record-store.js';
import { holderOf, type RestoredRows } from './restored-rows.js';

/** What the restorer needs of its queue. */
export interface RestorerHost extends Pick<Engine, 'list' | 'owners' | 'create' | 'admit'> {
  readonly queueName: string;
  readonly rows: RestoredRows;
  pagePathOf(transfer: ManagedTransfer): string;
}

/** Lists what earlier pages left unfinished, for each owner that has `persist`. */
export class Restorer {
  /** What each owner has listed, or is about to. */
  readonly #listings = new Map<Owner, string>();
  /** While a listing is under way: the files that the page has added already, which need no second row. */
  #added?: MultiMap<string, ManagedTransfer>;
  #finished = Promise.resolve();
  readonly #host: RestorerHost;

  constructor(host: RestorerHost) {
    this.#host = host;
  }

  /** Resolves when all is listed. */
  get finished(): Promise<void> {
    return this.#finished;
  }

  /** Lists anew for the owners that have arrived or changed their destination, and takes away what no longer fits. */
  sync(): void {
    const { owners, rows } = this.#host;
    const rank = (owner: Owner): number => (owner === owners.main ? 2 : Number(owner.passive));
    const due: [Owner, string][] = [];
    for (const owner of [...new Set([...owners.all, ...this.#listings.keys()])].sort((a, b) => rank(a) - rank(b))) {
      const listing = this.#listingOf(owner);
      if (listing === this.#listings.get(owner)) continue;
      if (listing) due.push([owner, listing]);
      if (listing) this.#listings.set(owner, listing);
      else this.#listings.delete(owner);
      rows.withdrawAwaiting(owner);
    }
    if (due.length) this.#finished = this.#finished.then(() => this.#restore(due));
  }

  noteAdded(transfer: ManagedTransfer): void {
    if (transfer.file) this.#added?.add(fileKey(asPicked(transfer)), transfer);
  }

  #listingOf(owner: Owner): string | undefined {
    const { owners, queueName } = this.#host;
    const options = owners.optionsOf(owner);
    // The element that lends the destination lists for those that cannot be told from it.
    const borrows = owners.optionSourceOf(owner) && !owner.name && !owner.ownOptions.fieldName;
    return owner.present && options.persist && !borrows
      ? listingOf(queueName, owner, options, currentPagePath())
      : undefined;
  }

  async #restore(due: [Owner, string][]): Promise<void> {
    const { list, owners, queueName } = this.#host;
    const orphans = await readOrphans();
    if (!orphans.length) return;
    this.#added = new MultiMap();
    await forEachInSlices(list.all, (transfer) => this.noteAdded(transfer));
    const digest = memoize((name: string) => digestOfName(name).catch(() => ''));
    for (const [owner, listing] of due) {
      const place = placeOf(queueName, owners.optionsOf(owner));
      const listingDigest = await digest(listing);
      const own = orphans.filter((record) =>
        record.listing ? record.listing === listingDigest : record.place === place,
      );
      const listed: ManagedTransfer[] = [];
      await forEachInSlices(own, (record) => {
        const row = this.#listings.get(owner) === listing && this.#list(owner, record);
        if (row) listed.push(row);
      });
      await this.#confirm(listed, digest);
    }
    this.#added = undefined;
  }

  /** Gives a record its row: a file that the page has added already, or else a new one, which it returns. */
  #list(owner: Owner, record: ResumeRecord): ManagedTransfer | undefined {
    const host = this.#host;
    const { owners, rows } = host;
    if (holderOf(record)) return;
    const lead = { record, options: owners.optionsOf(owner) };
    const isWaiting = (transfer: ManagedTransfer): boolean =>
      transfer.owner === owner && isInProgress(transfer.status) && !transfer.saved && !transfer.attempt?.launched;
    const added = this.#added!.find(fileKey(record), (transfer) => isWaiting(transfer) && !rows.leadOf(transfer));
    if (added) return void rows.link(added, lead);
    if (crowdingError(owners, { owner, replaces: owner.single })) return;
    const row = host.create(owner, record, { status: { kind: 'needs-file', hasHandle: Boolean(record.handle) } });
    rows.link(row, lead);
    if (host.admit(row)) return row;
    rows.giveUp(row);
  }

  /** The page may have given a row its own endpoint or fields. Only now is its whole destination known. */
  async #confirm(listed: ManagedTransfer[], digest: (name: string) => Promise<string>): Promise<void> {
    const { owners, rows } = this.#host;
    const digests = new Map<ManagedTransfer, Promise<string>>();
    await forEachInSlices(listed, (row) => {
      digests.set(row, digest(destinationOf(owners.optionsFor(row), row.ownFields, this.#host.pagePathOf(row))));
    });
    const destinations = await Promise.all(digests.values());
    await forEachInSlices(listed.entries(), ([index, row]) => {
      const record = rows.leadOf(row)?.record;
      if (!record || row.file) return;
      if (record.destination && record.destination !== destinations[index]) rows.withdraw(row);
      else if (!record.paused && !owners.optionsFor(row).manual) rows.reopen(row, false);
    });
  }
}
