import { evaluate, TransferError } from '../queue/errors.js';
import type { Transfer } from '../queue/transfer.js';
import type { DownloadTarget } from './options.js';

/** Gathered pieces move into a Blob this often, which takes them out of the page's memory. */
const GATHER_BYTES = 16 * 2 ** 20;
/** The browser reads a saved Blob's URL some time after the click. */
const URL_LIFETIME_MS = 10_000;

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
  #writer?: WritableStreamDefaultWriter<Uint8Array>;
  #opening?: Promise<void>;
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
    await (this.#opening ??= this.#open().catch((error: unknown) => {
      this.#opening = undefined;
      throw writeError(error);
    }));
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.written += bytes.length;
    if (this.#writer) return this.#writer.write(bytes).catch((error: unknown) => this.#broke(error));
    this.#pieces.push(bytes);
    if ((this.#pieceBytes += bytes.length) >= GATHER_BYTES) this.#gather();
  }

  /** Gives the Blob, when the bytes were gathered. */
  async close(): Promise<Blob | undefined> {
    if (this.#writer) return void (await this.#writer.close().catch((error: unknown) => this.#broke(error)));
    this.#gather();
    const { name, type } = this.#download;
    const file = new File(this.#blobs, name, { type });
    // A browser that has run out of room for Blobs says so only when one is read.
    await file
      .slice(-1)
      .arrayBuffer()
      .catch((error: unknown) => this.#broke(error));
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
    (this.#writer ?? (to instanceof WritableStream ? to : undefined))?.abort().catch(() => {});
    this.#writer = this.#opening = undefined;
    this.#blobs = [];
    this.#pieces = [];
    this.written = this.#pieceBytes = 0;
  }

  async #open(): Promise<void> {
    const to = await evaluate('to', this.#target.to, this.#download);
    if (to) this.#writer = ('createWritable' in to ? await to.createWritable() : to).getWriter();
  }

  #gather(): void {
    this.#blobs.push(new Blob(this.#pieces as BlobPart[]));
    this.#pieces = [];
    this.#pieceBytes = 0;
  }

  #broke(error: unknown): never {
    this.abort();
    throw writeError(error);
  }
}
