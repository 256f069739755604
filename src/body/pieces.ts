/**
 * Reads a Blob piece by piece. Each piece arrives in a task of its own, so the work done on one is the longest that
 * the page waits. `Blob.stream()` gives no such promise.
 */
export async function* pieces(
  blob: Blob,
  pieceBytes: number,
  signal: AbortSignal,
  progress?: (percent: number) => void,
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  const readAt = (offset: number): Promise<ArrayBuffer> => blob.slice(offset, offset + pieceBytes).arrayBuffer();
  for (let offset = 0; offset < blob.size; offset += pieceBytes) {
    signal.throwIfAborted();
    progress?.((100 * offset) / blob.size);
    yield new Uint8Array(await readAt(offset));
  }
}
