import type { SpeedMeter } from './speed-meter.js';

/** What a metered stream may carry. Text counts as its UTF-8 bytes. */
export type Countable = ArrayBuffer | ArrayBufferView | Blob | string;

function bytesOf(chunk: Countable): number {
  if (typeof chunk === 'string') return new TextEncoder().encode(chunk).length;
  return 'byteLength' in chunk ? chunk.byteLength : chunk.size;
}

/** The same stream, with every chunk counted into `meter` as it is read. */
export function meteredStream<Chunk extends Countable>(
  stream: ReadableStream<Chunk>,
  meter: SpeedMeter,
): ReadableStream<Chunk> {
  const reader = stream.getReader();
  return new ReadableStream<Chunk>(
    {
      async pull(controller) {
        try {
          const { done, value } = await reader.read();
          if (done) {
            meter.close(reader);
            return controller.close();
          }
          meter.add(bytesOf(value), undefined, reader);
          controller.enqueue(value);
        } catch (error) {
          meter.close(reader);
          throw error;
        }
      },
      cancel(reason) {
        meter.close(reader);
        return reader.cancel(reason);
      },
    },
    // Nothing is read ahead, so the count is of what the consumer took.
    { highWaterMark: 0 },
  );
}
