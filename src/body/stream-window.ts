import type { IHasher } from 'hash-wasm';
import { brokenRule } from '../intake/rules.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { Transfer } from '../transfer/transfer.js';
import { producerError, sizeError, type ByteReader } from './byte-reader.js';
import { HASHED_AT_ONCE_BYTES, sha256 } from './digest.js';

/** What earlier attempts took from a transfer's stream, step by step. A retry must be given the same again. */
const histories = new WeakMap<Transfer, { asked: number; digest: string }[]>();

/** Lets a transport read a stream by offset, while only the last few chunks are held. */
export class StreamWindow {
  #held: { start: number; blob: Blob }[] = [];
  #produced = 0;
  #steps = 0;
  #ended = false;
  #reading: Promise<unknown> = Promise.resolve();
  readonly #attempt: RunningAttempt;
  readonly #reader: ByteReader;
  readonly #declaredSize?: number;
  readonly #hasher?: IHasher;

  constructor(attempt: RunningAttempt, reader: ByteReader, declaredSize?: number, hasher?: IHasher) {
    this.#attempt = attempt;
    this.#reader = reader;
    this.#declaredSize = declaredSize;
    this.#hasher = hasher;
    if (attempt.checkpoint === undefined || !histories.has(attempt.upload)) histories.set(attempt.upload, []);
  }

  /** A transport may ask for the next chunk while the last is still being read, so reads take turns. */
  read(offset: number, length: number): Promise<Blob> {
    const piece = this.#reading.then(() => this.#read(offset, length));
    this.#reading = piece;
    return piece;
  }

  /** Reads on to the end, which completes the checksum when the server turned out to have everything already. */
  async finish(): Promise<void> {
    await this.#reading;
    while (!this.#ended) await this.read(this.#produced, HASHED_AT_ONCE_BYTES);
  }

  async #read(offset: number, length: number): Promise<Blob> {
    const end = offset + length;
    // One byte more shows whether the stream stops there, so that the last chunk is known to be the last.
    const wanted = Math.min(end, this.#declaredSize ?? end) + 1;
    while (!this.#ended && this.#produced < wanted) {
      await this.#produce(Math.min(wanted - this.#produced, length + 1, HASHED_AT_ONCE_BYTES));
      // The chunk before stays, since a server may take only a part of it.
      this.#held = this.#held.filter(({ start, blob }) => start + blob.size > offset - 2 * length);
    }
    const start = this.#held[0]?.start ?? this.#produced;
    if (offset < start) this.#startAgain();
    return new Blob(this.#held.map(({ blob }) => blob)).slice(offset - start, end - start);
  }

  async #produce(count: number): Promise<void> {
    const { upload, options } = this.#attempt;
    const history = histories.get(upload)!;
    const earlier = history[this.#steps++];
    const asked = earlier?.asked ?? count;
    const bytes = await this.#reader.take(asked);
    const digest = await sha256(bytes);
    this.#attempt.signal.throwIfAborted();
    if (!earlier) history.push({ asked, digest });
    else if (earlier.digest !== digest) this.#startAgain();

    this.#hasher?.update(bytes);
    this.#held.push({ start: this.#produced, blob: new Blob([bytes]) });
    this.#produced += bytes.length;
    this.#ended = bytes.length < asked;
    const declared = this.#declaredSize ?? this.#produced;
    if (this.#produced > declared || (this.#ended && this.#produced < declared)) {
      throw sizeError(this.#produced, declared);
    }
    if (this.#ended) this.#attempt.resize(this.#produced);
    const error = brokenRule(upload, options, this.#ended || this.#produced > options.maxSize! ? this.#produced : null);
    if (error) throw error;
    if (this.#ended && this.#hasher) upload.notePreparation({ checksum: this.#hasher.digest() });
  }

  /** What the server has cannot be continued with this stream's bytes. */
  #startAgain(): never {
    const error = Object.assign(producerError('it differs from the last try.'), { retryable: true });
    this.#attempt.abandon();
    // A request that is still on its way would otherwise save its checkpoint again.
    this.#attempt.abort(error);
    throw error;
  }
}
