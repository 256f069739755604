const protocols = new Map<string, string>();
let timings: PerformanceObserver | undefined;

function note(entries: PerformanceEntryList): void {
  for (const { name, nextHopProtocol } of entries as PerformanceResourceTiming[]) {
    if (nextHopProtocol) protocols.set(new URL(name).origin, nextHopProtocol);
  }
}

/**
 * The protocol of the latest request to an origin, such as `h2`. Across origins, the browser names it only if the server sends
 * `Timing-Allow-Origin`.
 */
export function hopProtocolOf(origin: string): string | undefined {
  // No browser speaks HTTP/2 without TLS.
  if (!origin.startsWith('https:')) return 'http/1.1';
  if (!timings) {
    note([...performance.getEntriesByType('navigation'), ...performance.getEntriesByType('resource')]);
    timings = new PerformanceObserver((list) => note(list.getEntries()));
    timings.observe({ type: 'resource' });
  }
  note(timings.takeRecords());
  return protocols.get(origin);
}
