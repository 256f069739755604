import { TransferQueue, type TransferOptions } from '../../../src/core.js';
import { afterTest } from './cleanup.js';

/** A queue without a view, set up by the attributes that an element would have. */
export function createQueue(attributes: Record<string, unknown>, options: TransferOptions = {}): TransferQueue {
  const entries = Object.entries(attributes).map(([name, value]) => [
    name.replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
    value,
  ]);
  const queue = new TransferQueue({ retryDelay: 0.01, ...Object.fromEntries(entries), ...options });
  afterTest(() => queue.cancel());
  return queue;
}

/** A body function that streams `contents` in pieces: the first on its first call, and so on, repeating the last. */
export function producerOf(contents: Blob | Blob[], pieceBytes = 700) {
  const versions = [contents].flat();
  const producer = {
    calls: 0,
    /** What the latest call has yielded. */
    producedBytes: 0,
    /** How many of its streams have ended or been stopped. */
    closed: 0,
    async *body() {
      const bytes = new Uint8Array(await (versions[producer.calls++] ?? versions.at(-1)!).arrayBuffer());
      try {
        for (let offset = 0; offset < bytes.length; offset += pieceBytes) {
          producer.producedBytes = Math.min(bytes.length, offset + pieceBytes);
          yield bytes.subarray(offset, offset + pieceBytes);
        }
      } finally {
        producer.closed++;
      }
    },
  };
  return producer;
}

/** Random hex digits, which compress to a little over half their size. */
export function textFile(name: string, size: number, type = 'text/plain'): File {
  const digits = new TextEncoder().encode('0123456789abcdef');
  return new File([new Uint8Array(size).map(() => digits[Math.floor(Math.random() * 16)]!)], name, { type });
}
