import { evaluate, TransferError } from '../transfer/errors.js';
import type { Transfer } from '../transfer/transfer.js';
import type { DownloadTarget } from './options.js';

/** Gathered pieces move into a Blob this often, which takes them out of the page's memory. */
const GATHER_BYTES = 16 * 2 ** 20;
/** The browser reads a saved Blob's URL some time after the click. */
const URL_LIFETIME_MS = 10_000;
const TAIL_BYTES = 32;

function writeError(cause: unknown): TransferError {
  const detail = cause instanceof Error ? cause.message : String(cause);
  return cause instanceof TransferError
    ? cause
    : new TransferError('unreadable', 'errorWrite', { values: { detail }, cause });
}

/** Where one download's bytes go, across all its attempts. */
export class Sink {
  /** Bytes taken so far. A write that is under way counts, since it will land. */
  written = 0;
  /** The last few of them, to compare with a reply that repeats them. */
  tail: number[] = [];
  #writer?: WritableStreamDefaultWriter<Uint8Array>;
  #opening?: Promise<WritableStreamDefaultWriter<Uint8Array> | undefined>;
  #blobs: Blob[] = [];
  #pieces: Uint8Array[] = [];
  #pieceBytes = 0;
  readonly #download: Transfer;
  readonly #target: DownloadTarget;

  constructor(download: Transfer, target: DownloadTarget) {
    this.#download = download;
    this.#target = target;
  }

  /** Whether it can go back to empty. A bare stream cannot take back what it was given. */
  get canRestart(): boolean {
    return !this.written || !(this.#target.to instanceof WritableStream);
  }

  /** Readies it for the first byte. */
  async restart(): Promise<void> {
    if (this.written) this.abort();
    const opening = (this.#opening ??= this.#open());
    const writer = await this.#guard(opening);
    if (opening === this.#opening) this.#writer = writer;
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.written += bytes.length;
    this.tail = [...this.tail, ...bytes.subarray(-TAIL_BYTES)].slice(-TAIL_BYTES);
    if (this.#writer) return this.#guard(this.#writer.write(bytes));
    this.#pieces.push(bytes);
    if ((this.#pieceBytes += bytes.length) >= GATHER_BYTES) this.#gather();
  }

  /** Gives the Blob, when the bytes were gathered. */
  async close(signal: AbortSignal): Promise<Blob | undefined> {
    if (this.#writer) return void (await this.#guard(this.#writer.close()));
    this.#gather();
    const { name, type } = this.#download;
    const file = new File(this.#blobs, name, { type });
    // A browser that has run out of room for Blobs says so only when one is read.
    await this.#guard(file.slice(-1).arrayBuffer());
    signal.throwIfAborted();
    if (this.#target.save !== false && typeof document !== 'undefined') {
      const href = URL.createObjectURL(file);
      Object.assign(document.createElement('a'), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME_MS);
    }
    return file;
  }

  /** Throws away what was written. A file keeps what it held before. */
  abort(): void {
    const { to } = this.#target;
    // A destination that is still being opened is closed as soon as it is there.
    const open = Promise.resolve(this.#opening ?? (to instanceof WritableStream ? to : undefined));
    open.then((destination) => destination?.abort()).catch(() => {});
    this.#writer = this.#opening = undefined;
    this.#blobs = [];
    this.#pieces = [];
    this.tail = [];
    this.written = this.#pieceBytes = 0;
  }

  async #open(): Promise<WritableStreamDefaultWriter<Uint8Array> | undefined> {
    const to = await evaluate('to', this.#target.to, this.#download);
    return to && ('createWritable' in to ? await to.createWritable() : to).getWriter();
  }

  #gather(): void {
    this.#blobs.push(new Blob(this.#pieces as BlobPart[]));
    this.#pieces = [];
    this.#pieceBytes = 0;
  }

  /** A failed step spoils the destination that it began on, which may have been replaced since. */
  #guard<Result>(step: Promise<Result>): Promise<Result> {
    const opening = this.#opening;
    return step.catch((error: unknown) => {
      if (opening === this.#opening) this.abort();
      throw writeError(error);
    });
  }
}
