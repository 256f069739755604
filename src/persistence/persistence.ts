import type { Attempt } from '../queue/attempt.js';
import { toTransferError } from '../queue/errors.js';
import type { EventDetails, EventName, Watcher } from '../queue/events.js';
import type { ResolvedOptions } from '../queue/options.js';
import type { Queue } from '../queue/queue.js';
import { isOutcome, Transfer } from '../queue/transfer.js';
import { lostUploadError } from '../transports/protocol-error.js';
import { absoluteUrl } from '../transports/url.js';
import { extend, NOTHING } from './fingerprint.js';
import { Journal } from './journal.js';
import { announce, openPages, thisPage } from './open-pages.js';
import { claimRecord, FORMAT_VERSION, readRecords, type ResumeRecord } from './record-store.js';

/** How far the fingerprint is kept ahead of what is sent, so that sending need not wait for it. */
const AHEAD_BYTES = 64 * 2 ** 20;

interface PermittedHandle extends FileSystemFileHandle {
  queryPermission?(): Promise<PermissionState>;
  requestPermission?(): Promise<PermissionState>;
}

/** Lists what earlier pages left unfinished, and records what this one has under way. Its failures fail no upload. */
export class Persistence implements Watcher {
  /** Records of earlier pages that are listed here, and that another tab may yet take. */
  readonly #found = new Map<Transfer, ResumeRecord>();
  readonly #owned = new WeakMap<Transfer, ResumeRecord>();
  /** Transfers whose file has yet to be compared with the bytes that an earlier page sent. */
  readonly #unverified = new WeakSet<Transfer>();
  readonly #restored = new Map<string, Promise<void>>();
  readonly #journal = new Journal();
  #permitting: Promise<unknown> = Promise.resolve();
  readonly #queue: Queue;
  readonly #queueName: string;

  constructor(queue: Queue, queueName = '') {
    this.#queue = queue;
    this.#queueName = queueName;
    queue.watchers.add(this);
  }

  /** Lists the unfinished uploads of the queue's present endpoint, once. */
  restore(): Promise<void> {
    const place = this.#placeOf(this.#queue.options);
    if (!this.#restored.has(place)) this.#restored.set(place, this.#restore(place));
    return this.#restored.get(place)!;
  }

  /** Readies an attempt: takes over an earlier page's progress if the file is the same, and records its own. */
  async attach(attempt: Attempt): Promise<void> {
    const { upload } = attempt;
    await this.restore();
    if (this.#found.has(upload)) await this.#claim(upload);
    const record = this.#recordOf(upload);
    if (!record) return;
    const resumed = this.#unverified.has(upload);
    if (resumed) await this.#verify(attempt, record);
    else if (upload.checkpoint === undefined) this.#dropNamesakes(upload);

    const write = (): Promise<void> | false =>
      this.#owned.get(upload) === record && this.#journal.write(record, upload);
    let covering = Promise.resolve();
    const cover = (end: number): Promise<void> =>
      (covering = covering.then(async () => {
        if (record.fingerprint.bytes >= Math.min(end, upload.file!.size)) return;
        record.fingerprint = await extend(upload.file!, record.fingerprint, end, () => attempt.signal.throwIfAborted());
        await write();
        recordedBytes = record.fingerprint.bytes;
      }));
    let recordedBytes = record.fingerprint.bytes;
    const vouchedBytes = resumed ? recordedBytes : Infinity;
    let first = true;
    attempt.afterSave = () => void write();
    attempt.beforeRead = async (offset, end) => {
      if (first && offset > vouchedBytes) {
        // The record fell behind, so the server has bytes that nothing vouches for.
        attempt.save(undefined);
        throw lostUploadError();
      }
      first = false;
      if (recordedBytes < Math.min(end, upload.file!.size))
        await cover(end).catch(() => attempt.signal.aborted || this.#forget(upload));
      if (recordedBytes < end + AHEAD_BYTES / 2) cover(end + AHEAD_BYTES).catch(() => {});
    };
  }

  /** Opens a listed upload's file from its stored handle, asking for permission if need be. False without a handle. */
  reopen(upload: Transfer, ask: boolean): boolean {
    const record = this.#found.get(upload);
    const handle = record?.handle as PermittedHandle | undefined;
    if (!handle) return false;
    // One at a time: the browser may restore all the permissions with the first question.
    this.#permitting = this.#permitting.then(async () => {
      try {
        let permission = (await handle.queryPermission?.()) ?? 'granted';
        if (permission === 'prompt' && ask) permission = await handle.requestPermission!();
        if (permission === 'prompt') return;
        const file = await handle.getFile();
        if (file.size === upload.size) return this.#queue.supply(upload, file);
      } catch (error) {
        // Without a fresh click the browser does not ask, which says nothing about the handle.
        if ((error as Error).name === 'SecurityError') return;
      }
      // The file is gone, changed or refused, so the next click opens the picker.
      record!.handle = undefined;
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

  #placeOf({ endpoint, protocol, transport }: ResolvedOptions): string {
    let url;
    try {
      url = absoluteUrl(typeof endpoint === 'string' ? endpoint : '');
    } catch {
      // The upload itself will report the bad URL.
    }
    // A shared queue's endpoint function is the same on every page.
    const where = typeof endpoint !== 'string' && this.#queueName ? '' : `${url?.origin}${url?.pathname}`;
    return JSON.stringify([this.#queueName, transport ? 'own' : protocol, where]);
  }

  async #restore(place: string): Promise<void> {
    const queue = this.#queue;
    const [records, open] = await Promise.all([readRecords(), openPages()]).catch(() => [[], new Set()] as const);
    for (const record of records) {
      if (record.place !== place || open.has(record.owner)) continue;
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

  /** Takes over a found record, unless another tab was quicker. Then this one's upload is a separate one. */
  async #claim(upload: Transfer): Promise<ResumeRecord | undefined> {
    const seen = this.#found.get(upload)!;
    this.#found.delete(upload);
    const record = await announce()
      .then(() => claimRecord(seen, thisPage))
      .catch(() => undefined);
    upload.count((upload.stored = record?.stored ?? 0));
    if (!record) return;
    const spare = this.#owned.get(upload);
    if (spare) this.#journal.erase(spare);
    upload.checkpoint = record.checkpoint;
    this.#owned.set(upload, record);
    this.#unverified.add(upload);
    // It was cancelled while the claim was under way.
    if (upload.state === 'cancelled') {
      this.#queue.runner.discard(upload);
      this.#forget(upload);
    }
    return record;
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
    if (now?.digest === digest) return;
    this.#queue.runner.discard(upload);
    Object.assign(record, { fingerprint: NOTHING, handle: undefined });
  }

  /** Where the server knows uploads by name alone, a new file takes the place of what an earlier page sent. */
  #dropNamesakes({ name }: Transfer): void {
    for (const [other, record] of this.#found) {
      if (other.name !== name || !(record.checkpoint as { byName?: boolean } | undefined)?.byName) continue;
      other.count((other.stored = 0));
      void this.#journal.write(record, other);
    }
  }

  #recordOf(upload: Transfer): ResumeRecord | undefined {
    // What `add()` was given cannot be picked again.
    if (upload.source) return;
    const { id, path, type } = upload;
    const file = upload.picked ?? upload.file;
    const options = this.#queue.optionsFor(upload.scope);
    if (!this.#owned.has(upload) && file && options.persist && !isOutcome(upload.state) && this.#queue.has(upload)) {
      const place = this.#placeOf(options);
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
