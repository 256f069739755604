import type { Attempt } from '../queue/attempt.js';
import { toTransferError, TransferError } from '../queue/errors.js';
import type { EventDetails, EventName, Watcher } from '../queue/events.js';
import type { Queue } from '../queue/queue.js';
import { isOutcome, Transfer } from '../queue/transfer.js';
import { lostUploadError } from '../transports/protocol-error.js';
import { coverage } from './coverage.js';
import { extend, NOTHING } from './fingerprint.js';
import { Journal } from './journal.js';
import { thisPage } from './open-pages.js';
import { adopt, readOrphans } from './orphans.js';
import { placeOf, serverName } from './place.js';
import { FORMAT_VERSION, type ResumeRecord } from './record-store.js';
import { openHandle } from './stored-handle.js';

/** Lists what earlier pages left unfinished, and records what this one has under way. Its failures fail no upload. */
export class Persistence implements Watcher {
  /** Records of earlier pages that are listed here, and that another tab may yet take. */
  readonly #found = new Map<Transfer, ResumeRecord>();
  readonly #owned = new WeakMap<Transfer, ResumeRecord>();
  /** Transfers whose file has yet to be compared with the bytes that an earlier page sent. */
  readonly #unverified = new WeakSet<Transfer>();
  /** For a verified transfer, how much was compared, until the server has said how much it has. */
  readonly #vouchedBytes = new WeakMap<Transfer, number>();
  readonly #claims = new WeakMap<Transfer, Promise<void>>();
  /** Transfers whose file came from a stored handle, and not from the person. */
  readonly #reopened = new WeakSet<Transfer>();
  /** Where the server knows uploads by name alone: the transfer that wrote under each name last. */
  readonly #writers = new Map<string, WeakRef<Transfer>>();
  readonly #restored = new Map<string, Promise<void>>();
  readonly #journal = new Journal();
  readonly #queue: Queue;
  readonly #queueName: string;

  constructor(queue: Queue, queueName = '') {
    this.#queue = queue;
    this.#queueName = queueName;
    queue.watchers.add(this);
  }

  /** Lists the unfinished uploads of the queue's present endpoint, once. */
  restore(): Promise<void> {
    const place = placeOf(this.#queueName, this.#queue.options);
    if (!this.#restored.has(place)) this.#restored.set(place, this.#restore(place));
    return this.#restored.get(place)!;
  }

  /** Readies an attempt: takes over an earlier page's progress if the file is the same, and records its own. */
  async attach(attempt: Attempt): Promise<void> {
    const { upload } = attempt;
    await this.restore();
    await this.#claim(upload);
    attempt.signal.throwIfAborted();
    if (this.#found.has(upload)) throw new TransferError('config', 'errorOtherTab');
    const record = this.#recordOf(upload);
    if (!record) return;
    if (this.#unverified.has(upload)) await this.#verify(attempt, record);

    const write = (): Promise<void> | false =>
      this.#owned.get(upload) === record && this.#journal.write(record, upload);
    const cover = coverage(upload.file!, record, attempt.signal, write);
    const vouchFor = (bytes: number): void => {
      if (attempt.launched || bytes <= (this.#vouchedBytes.get(upload) ?? Infinity)) return;
      // The record fell behind, so the server has bytes that nothing vouches for.
      attempt.abandon();
      throw lostUploadError();
    };
    attempt.afterSave = () => {
      this.#dropNamesakes(upload);
      void write();
    };
    attempt.beforeConfirm = vouchFor;
    attempt.beforeRead = async (offset, end) => {
      vouchFor(offset);
      this.#vouchedBytes.delete(upload);
      await cover(end).catch(() => attempt.signal.aborted || this.#forget(upload));
    };
  }

  /** Opens a listed upload's file from its stored handle, asking for permission if need be. False without a handle. */
  reopen(upload: Transfer, ask: boolean): boolean {
    const record = this.#found.get(upload);
    if (!record?.handle) return false;
    void openHandle(record.handle, ask).then((file) => {
      if (file === 'later') return;
      if (file !== 'never' && file.size === upload.size) {
        if (!upload.file) this.#reopened.add(upload);
        return this.#queue.supply(upload, file);
      }
      // The file is gone, changed or refused, so the next click opens the picker.
      record.handle = undefined;
      upload.reopenable = false;
      for (const watcher of this.#queue.watchers) watcher.refresh();
    });
    return true;
  }

  notify<Name extends EventName>(name: Name, detail: EventDetails[Name]): boolean {
    const { upload } = detail as EventDetails['state'];
    if (name === 'success' || name === 'cancel' || name === 'remove') this.#forget(upload);
    // After the event, when the transfer is on the list, or has been refused.
    else if (name === 'add' || (name === 'state' && /paused|queued/.test(upload.state)))
      queueMicrotask(() => this.#note(upload));
    return true;
  }

  refresh(): void {}

  async #restore(place: string): Promise<void> {
    const queue = this.#queue;
    for (const record of await readOrphans(place).catch(() => [])) {
      // The page may have added the file again before its record was read.
      const early = queue.uploads.find(
        (upload) =>
          upload.isLike(record) && !isOutcome(upload.state) && !upload.attempt?.launched && !this.#found.has(upload),
      );
      const upload = early ?? new Transfer(queue, record);
      this.#found.set(upload, record);
      if (early) continue;
      upload.count((upload.stored = record.stored));
      upload.held = upload.awaitsFile = true;
      upload.reopenable = Boolean(record.handle);
      queue.fileless.add(upload);
      if (!queue.admit(upload, queue.options)) queue.fileless.delete(upload);
      else if (!record.paused && !queue.options.manual) this.reopen(upload, false);
    }
    for (const upload of queue.uploads) this.#note(upload);
  }

  /** Takes over the transfer's found record. While another tab has that, it stays among the found. */
  #claim(upload: Transfer): Promise<void> | undefined {
    const seen = this.#found.get(upload);
    if (seen && !this.#claims.has(upload)) {
      const claim = adopt(seen)
        .catch(() => undefined)
        .then((outcome) => {
          this.#claims.delete(upload);
          this.#settleClaim(upload, outcome);
        });
      this.#claims.set(upload, claim);
    }
    return this.#claims.get(upload);
  }

  #settleClaim(upload: Transfer, outcome?: ResumeRecord | 'taken' | 'gone'): void {
    const givenUp = upload.state === 'cancelled' || !this.#queue.has(upload);
    // Nobody here chose the file, and another tab has seen to it.
    const needless = typeof outcome === 'string' && this.#reopened.has(upload);
    if (outcome !== 'taken' || givenUp || needless) this.#found.delete(upload);
    if (typeof outcome !== 'object') {
      upload.count((upload.stored = 0));
      if (needless) upload.remove();
      return;
    }
    const spare = this.#owned.get(upload);
    if (spare) this.#journal.erase(spare);
    upload.count((upload.stored = outcome.stored));
    upload.checkpoint = outcome.checkpoint;
    this.#owned.set(upload, outcome);
    this.#unverified.add(upload);
    if (!givenUp) return;
    this.#queue.runner.discard(upload);
    this.#forget(upload);
  }

  /** Compares the file with every byte that may have been sent. A different file starts from nothing. */
  async #verify(attempt: Attempt, record: ResumeRecord): Promise<void> {
    const { upload, signal } = attempt;
    const { bytes, digest } = record.fingerprint;
    const now = await extend(upload.file!, NOTHING, bytes, (read) => {
      signal.throwIfAborted();
      attempt.prepare((100 * read) / bytes);
    }).catch((error: unknown) => {
      if (signal.aborted || toTransferError(error, '').code === 'unreadable') throw error;
    });
    this.#unverified.delete(upload);
    if (now?.digest === digest) return void this.#vouchedBytes.set(upload, bytes);
    this.#queue.runner.discard(upload);
    Object.assign(record, { fingerprint: NOTHING, checkpoint: undefined, handle: undefined });
  }

  /** Where the server knows uploads by name alone, a file takes the place of what was sent of its namesakes. */
  #dropNamesakes(upload: Transfer): void {
    const name = serverName(upload);
    if (!name) return;
    const last = this.#writers.get(name)?.deref();
    if (last === upload) return;
    this.#writers.set(name, new WeakRef(upload));
    if (last && serverName(last) === name) {
      last.checkpoint = undefined;
      last.count((last.stored = 0));
      this.#note(last);
    }
    for (const [other, record] of this.#found) {
      if (serverName(record) !== name) continue;
      other.count((other.stored = 0));
      void this.#journal.write(record, other);
    }
  }

  #recordOf(upload: Transfer): ResumeRecord | undefined {
    // What `add()` was given cannot be picked again.
    if (upload.source) return;
    const { id, type } = upload;
    const file = upload.picked ?? upload.file;
    const options = this.#queue.optionsFor(upload.scope);
    if (!this.#owned.has(upload) && file && options.persist && !isOutcome(upload.state) && this.#queue.has(upload)) {
      const place = placeOf(this.#queueName, options);
      // A record describes the file as it was picked, and `transform` may have renamed it since.
      const path = upload.path.slice(0, upload.path.length - upload.name.length) + file.name;
      const about = { id, place, owner: thisPage, addedAt: Date.now(), name: file.name, path, type, size: file.size };
      this.#owned.set(upload, {
        version: FORMAT_VERSION,
        ...about,
        expiresAt: 0,
        paused: false,
        stored: 0,
        fingerprint: NOTHING,
      });
    }
    return this.#owned.get(upload);
  }

  #note(upload: Transfer): void {
    const record = !this.#found.has(upload) && this.#recordOf(upload);
    if (record) void this.#journal.write(record, upload);
  }

  #forget(upload: Transfer): void {
    const record = this.#owned.get(upload);
    if (this.#found.has(upload)) void this.#claim(upload);
    else if (record) this.#journal.erase(record);
    this.#owned.delete(upload);
  }
}
