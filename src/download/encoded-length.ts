/** The browser tells of a request soon after its last byte, if at all. */
const TIMING_MS = 500;

/**
 * Firefox ends an encoded body that broke off as if it were whole, and the page sees only decoded bytes. Resource
 * Timing counts the encoded ones, on this origin and on those that send `Timing-Allow-Origin`.
 *
 * Call it before the body is read. The returned function tells afterwards whether fewer than `length` bytes came.
 */
export function watchEncodedLength(
  href: string,
  sinceMs: number,
  length: number,
  signal: AbortSignal,
): () => Promise<boolean> {
  const counts: number[] = [];
  let heard = (): void => {};
  const observer = new PerformanceObserver((list) => {
    for (const entry of list.getEntriesByName(href) as PerformanceResourceTiming[]) {
      if (entry.startTime >= sinceMs) counts.push(entry.encodedBodySize);
    }
    heard();
  });
  observer.observe({ type: 'resource', buffered: true });
  signal.addEventListener('abort', () => observer.disconnect());

  return async () => {
    // Another request for the same URL may have been cancelled meanwhile, so a short count is not the last word.
    const whole = (): boolean => counts.some((count) => !count || count >= length);
    await new Promise<void>((resolve) => {
      heard = () => void (whole() && resolve());
      heard();
      setTimeout(resolve, TIMING_MS);
    });
    return counts.length > 0 && !whole();
  };
}
