const FIRST_RETRY_MS = 500;
/** With the delay doubling, these cover about a minute. */
const BACKGROUND_RETRIES = 7;

/** A part of the package could not be fetched. Each browser and bundler has its own error for that, which is the cause. */
export class LoadError extends Error {}

/**
 * Wraps a dynamic import, so that callers share one load, and a load that failed is tried again by the next call.
 * Even for a module that is already here, `import()` takes a task, which adds up over thousands of files.
 */
export function onDemand<Module>(importModule: () => Promise<Module>): () => Promise<Module> {
  let loading: Promise<Module> | undefined;
  return () =>
    (loading ??= importModule().catch((cause: unknown) => {
      loading = undefined;
      throw new LoadError('A part of upload-progress could not be loaded.', { cause });
    }));
}

/**
 * Loads a module that no transfer is waiting for, and so no retry policy covers. It tries again after growing delays,
 * and while the browser is offline it waits without spending a try.
 */
export async function loadWithRetries<Module>(load: () => Promise<Module>): Promise<Module> {
  for (let retries = 0; ; retries++) {
    try {
      return await load();
    } catch (error) {
      if (retries === BACKGROUND_RETRIES) throw error;
    }
    await new Promise((resolve) => {
      if (globalThis.navigator?.onLine === false) addEventListener('online', resolve, { once: true });
      else setTimeout(resolve, FIRST_RETRY_MS * 2 ** retries);
    });
  }
}
