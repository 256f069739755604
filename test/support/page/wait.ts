// Bound now, so that waiting still works, and goes unseen, in tests that replace or count timers.
const setTimer = window.setTimeout.bind(window);

const PATIENCE_MS = 20_000;

export function sleep(durationMs: number): Promise<void> {
  return new Promise((resolve) => setTimer(resolve, durationMs));
}

/** Repeats `check` until it stops throwing, and returns its result. Gives up with its last error. */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  const deadline = performance.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() > deadline) throw error;
      await sleep(10);
    }
  }
}
