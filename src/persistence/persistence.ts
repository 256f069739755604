import { persistenceStrings } from '../locales/english/persistence.js';
import { addEnglish } from '../locales/translator.js';
import type { QueueObserver } from '../queue/dispatcher.js';
import type { Engine } from '../queue/engine.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import { NO_BYTES } from '../transfer/byte-counts.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import type { Owner } from '../transfer/owner.js';
import { lostUploadError } from '../transports/replies/protocol-error.js';
import { coverage } from './coverage.js';
import { currentPagePath, listingOf, serverName } from './identity.js';
import { Journal } from './journal.js';
import { resetNamesakes } from './orphans.js';
import { Recorder } from './recorder.js';
import { holderOf, RestoredRows } from './restored-rows.js';
import { Restorer } from './restorer.js';
import { takeOver, type TakeoverHost } from './takeover.js';

addEnglish(persistenceStrings);

/** Lists what earlier pages left unfinished, and records what this one has under way. Its failures fail no upload. */
export class Persistence implements QueueObserver {
  readonly #engine: Engine;
  readonly #rows: RestoredRows;
  readonly #recorder: Recorder;
  readonly #restorer: Restorer;
  readonly #takeoverHost: TakeoverHost;
  /** An app may change its path while a file is under way. The file's destination stays. */
  readonly #pagePaths = new WeakMap<ManagedTransfer, string>();
  /** For a transfer that continues an earlier page's: how much was compared, until the server says how much it has. */
  readonly #comparedBytes = new WeakMap<ManagedTransfer, number>();
  /** Where the server knows uploads by name alone: the transfer that wrote under each name last. */
  readonly #writers = new Map<string, WeakRef<ManagedTransfer>>();
  /** What each owner's records were last written under. */
  readonly #settings = new WeakMap<Owner, string>();

  constructor(engine: Engine, queueName: string) {
    const { list, owners } = engine;
    const journal = new Journal();
    const rows = new RestoredRows(engine, journal);
    const common = { list, owners, queueName, rows, pagePathOf: this.#pagePathOf };
    this.#engine = engine;
    this.#rows = rows;
    this.#recorder = new Recorder({
      ...common,
      journal,
      isReachable: (owner) => engine.isReachable(owner),
      isRestored: (transfer) => Boolean(rows.leadOf(transfer)),
    });
    this.#restorer = new Restorer({
      ...common,
      create: (...input) => engine.create(...input),
      admit: (transfer) => engine.admit(transfer),
    });
    this.#takeoverHost = { ...common, recorder: this.#recorder };
    engine.events.observers.add(this);
    this.sync();
  }

  /** Follows a change of options, or an element that has come or gone. */
  sync(): void {
    const { owners, list } = this.#engine;
    this.#restorer.sync();
    for (const owner of owners.all) {
      const options = owners.optionsOf(owner);
      const settings = `${options.persist} ${owner.present} ${listingOf('', owner, options, '')}`;
      if (settings === this.#settings.get(owner)) continue;
      this.#settings.set(owner, settings);
      for (const transfer of list.ownedBy([owner])) this.onChange(transfer);
    }
  }

  rowAwaiting(candidate: ManagedTransfer): ManagedTransfer | undefined {
    return this.#rows.rowAwaiting(candidate);
  }

  reopen(row: ManagedTransfer): boolean {
    return this.#rows.reopen(row, true);
  }

  onChange(transfer: ManagedTransfer): void {
    const { status } = transfer;
    const refused = status.kind === 'failed' && /^(type|too-)/.test(status.error.code);
    this.#pagePathOf(transfer);
    if (status.kind === 'done' || status.kind === 'cancelled' || refused || !this.#engine.list.has(transfer)) {
      this.#rows.giveUp(transfer);
    } else if (status.kind === 'held') {
      this.#rows.supplied(transfer);
      this.#restorer.noteAdded(transfer);
    }
    if (transfer.file) this.#recorder.follow(transfer);
  }

  /** Readies an attempt: takes over an earlier page's progress if the file is the same, and records its own. */
  async attach(attempt: RunningAttempt): Promise<void> {
    const { upload, signal } = attempt;
    const recorder = this.#recorder;
    if (!upload.file) return;
    await this.#restorer.finished;
    signal.throwIfAborted();
    const compared = upload.saved ? undefined : await takeOver(attempt, this.#takeoverHost);
    if (compared !== undefined) this.#comparedBytes.set(upload, compared);
    const record = recorder.recordOf(upload);
    if (!record) return;

    const cover = coverage(upload.file, record, signal, () => recorder.write(upload));
    const checkCompared = (bytes: number): void => {
      if (attempt.launched || bytes <= (this.#comparedBytes.get(upload) ?? Infinity)) return;
      // The record fell behind, so the server has bytes that were never compared with this file.
      attempt.abandon();
      throw lostUploadError();
    };
    attempt.wrapBody((inner) => ({
      fieldsUnknown: recorder.lacksDestination(upload),
      checkStored: checkCompared,
      read: async (offset, length) => {
        checkCompared(offset);
        this.#comparedBytes.delete(upload);
        await cover(offset + length).catch(() => signal.aborted || recorder.erase(upload));
        return inner.read(offset, length);
      },
      saved: () => {
        this.#resetNamesakes(upload);
        void recorder.write(upload);
      },
    }));
  }

  readonly #pagePathOf = (transfer: ManagedTransfer): string => {
    if (!this.#pagePaths.has(transfer)) this.#pagePaths.set(transfer, currentPagePath());
    return this.#pagePaths.get(transfer)!;
  };

  /** Where the server knows uploads by name alone, a file takes the place of what was sent of its namesakes. */
  #resetNamesakes(upload: ManagedTransfer): void {
    const nameOf = ({ name, saved }: ManagedTransfer): string | undefined => serverName(name, saved?.checkpoint);
    const name = nameOf(upload);
    const last = name && this.#writers.get(name)?.deref();
    if (!name || last === upload) return;
    this.#writers.set(name, new WeakRef(upload));
    if (last && nameOf(last) === name) {
      last.save(undefined);
      last.count(NO_BYTES);
      this.#recorder.follow(last);
    }
    for (const record of resetNamesakes(name)) holderOf(record)?.row.count(NO_BYTES);
  }
}
