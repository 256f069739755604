import { bodyStrings } from '../locales/english/bodies.js';
import { addEnglish } from '../locales/translator.js';
import { isBlob } from '../platform/class-of.js';
import { nextTask } from '../platform/next-task.js';
import { TransferError } from '../transfer/errors.js';
import type { BodyPiece, BodyStream } from '../transfer/source.js';
import { isPiece } from './whole-body.js';

addEnglish(bodyStrings);

export function producerError(detail: string, cause?: unknown): TransferError {
  return new TransferError('unreadable', 'errorProducer', { values: { detail }, cause });
}

export function thrownByProducer(cause: unknown): TransferError {
  return producerError(cause instanceof Error ? cause.message : String(cause), cause);
}

export function sizeError(bytes: number, statedBytes: number): TransferError {
  return producerError(
    `it is ${bytes < statedBytes ? 'shorter' : 'longer'} than its stated size of ${statedBytes} bytes.`,
  );
}

/** A producer that never waits would hold the main thread until it ends, so the page gets a turn this often. */
const TURN_MS = 12;

const used = new WeakSet<object>();

/** What is left of a stream that an earlier attempt read would pass for the whole body. */
function claim<Once extends object>(once: Once): Once {
  if (used.has(once)) throw producerError('its function must make a new stream each time.');
  used.add(once);
  return once;
}

/** Safari cannot iterate a ReadableStream, and no browser's iterator can be stopped while it waits. */
function iterate(stream: BodyStream): AsyncIterator<BodyPiece> {
  if (!(stream instanceof ReadableStream)) return claim(stream[Symbol.asyncIterator]());
  const reader = claim(stream).getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<BodyPiece>>,
    return: async () => ({ done: true, value: await reader.cancel() }),
  };
}

/** Takes exact counts of bytes from a stream whose pieces have any size and kind. It asks for no more than it needs. */
export class ByteReader {
  readonly #pieces: AsyncIterator<BodyPiece>;
  readonly #signal: AbortSignal;
  #turnMs = performance.now();
  #rest: Uint8Array | Blob = new Uint8Array();

  constructor(stream: BodyStream, signal: AbortSignal) {
    this.#pieces = iterate(stream);
    this.#signal = signal;
    const stop = (): void => void this.#pieces.return?.().catch(() => {});
    if (signal.aborted) stop();
    else signal.addEventListener('abort', stop);
  }

  /** The next `count` bytes, or fewer at the end. They are copied, since a producer may use its buffer again. */
  async take(count: number): Promise<Uint8Array<ArrayBuffer>> {
    const taken = new Uint8Array(count);
    let filled = 0;
    while (filled < count) {
      const rest = this.#rest;
      const wanted = count - filled;
      const bytes = isBlob(rest) ? new Uint8Array(await rest.slice(0, wanted).arrayBuffer()) : rest.subarray(0, wanted);
      taken.set(bytes, filled);
      filled += bytes.length;
      this.#rest = isBlob(rest) ? rest.slice(wanted) : rest.subarray(wanted);
      if (filled < count && !(await this.#pull())) break;
    }
    return taken.subarray(0, filled);
  }

  async #pull(): Promise<boolean> {
    if (performance.now() - this.#turnMs > TURN_MS) {
      await nextTask();
      this.#turnMs = performance.now();
    }
    let result;
    try {
      result = await this.#pieces.next();
    } catch (cause) {
      throw thrownByProducer(cause);
    }
    // A stream that was stopped ends as if it were whole.
    this.#signal.throwIfAborted();
    if (result.done) return false;
    const piece: unknown = result.value;
    if (!isPiece(piece)) throw producerError('a piece is not a Blob, text or a buffer.');
    if (typeof piece === 'string') this.#rest = new TextEncoder().encode(piece);
    else if (ArrayBuffer.isView(piece)) this.#rest = new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength);
    else this.#rest = isBlob(piece) ? piece : new Uint8Array(piece);
    return true;
  }
}
