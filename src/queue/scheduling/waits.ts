/** Calls back after a time, unless the returned function is called first. */
export function after(delayMs: number, callback: () => void): () => void {
  const timer = setTimeout(callback, delayMs);
  return () => clearTimeout(timer);
}

const FIRST_PROBE_MS = 500;
const LONGEST_PROBE_MS = 4000;
/** A policy such as CSP may block the probe and not the upload, so now and then the upload itself is tried. */
const TRY_ANYWAY_MS = 20_000;

/** Calls back when the connection may be there again, unless the returned function is called first. */
export function whenOnline(isReachable: () => Promise<boolean>, callback: (probeFailed: boolean) => void): () => void {
  const controller = new AbortController();
  const { signal } = controller;
  const tryAnywayMs = performance.now() + TRY_ANYWAY_MS;
  let stopTimer: () => void;
  const probeAfter = (delayMs: number): void => {
    stopTimer = after(delayMs, () => {
      void isReachable().then((reachable) => {
        if (signal.aborted) return;
        if (reachable || performance.now() > tryAnywayMs) callback(!reachable);
        else probeAfter(Math.min(LONGEST_PROBE_MS, 2 * delayMs));
      });
    });
  };
  probeAfter(FIRST_PROBE_MS);
  globalThis.addEventListener?.('online', () => callback(false), { signal });
  return () => {
    controller.abort();
    stopTimer();
  };
}
