import { answers } from './probe.js';

const FIRST_RETRY_MS = 500;
/** With the delay doubling, these cover about a minute. */
const BACKGROUND_RETRIES = 7;

/** A part of the package could not be fetched. Each browser and bundler has its own error for that, which is the cause. */
export class LoadError extends Error {}

let reimports = 0;
let bundled: object = {};

/** Takes the exports that an entry has imported itself, so that their modules are never fetched. */
export function bundleExports(exports: object): void {
  bundled = exports;
}

/**
 * Wraps a dynamic import, so that callers share one load, and a load that failed is tried again by the next call.
 * Even for a module that is already here, `import()` takes a task, which adds up over thousands of files.
 *
 * @param known - One of the module's exports, by which it is told from the modules that it imports.
 */
export function onDemand<Module>(importModule: () => Promise<Module>, known: keyof Module): () => Promise<Module> {
  let loading: Promise<Module> | undefined;
  let failedBefore = false;
  const load = async (): Promise<Module> => {
    if (known in bundled) return bundled as Module;
    try {
      // Firefox remembers a failed import until the page is reloaded, so none is risked that is sure to fail.
      if (isSaidToBeCutOff() && !(await answers(location.origin))) throw new Error('The browser is offline.');
      return await importModule();
    } catch (cause) {
      const module = failedBefore ? await reimport<Module>(cause) : undefined;
      if (module?.[known]) return module;
      loading = undefined;
      failedBefore = true;
      throw new LoadError('A part of upload-progress could not be loaded.', { cause });
    }
  };
  return () => (loading ??= load());
}

export interface Loader<Value> {
  (): Promise<Value>;
  /** What it has loaded. */
  loaded?: Value;
}

/** The same, for one export of the module. */
export function exportOnDemand<Module, Name extends keyof Module>(
  importModule: () => Promise<Module>,
  name: Name,
): Loader<Module[Name]> {
  const load = onDemand(importModule, name);
  const loader: Loader<Module[Name]> = async () => (loader.loaded ??= (await load())[name]);
  return loader;
}

/** A service worker may have the modules without the network. */
function isSaidToBeCutOff(): boolean {
  const { navigator, location } = globalThis;
  return navigator?.onLine === false && !navigator.serviceWorker?.controller && /^http/.test(location?.origin);
}

/** Gets around a remembered failure: the error names the URL that failed, and another query makes it another module. */
async function reimport<Module>(error: unknown): Promise<Module | undefined> {
  const url = /imported module: (http\S+)$/.exec(String(error))?.[1];
  if (!url) return;
  const fresh = `${url}${url.includes('?') ? '&' : '?'}retry=${++reimports}`;
  return import(/* @vite-ignore */ /* webpackIgnore: true */ fresh).catch(() => {}) as Promise<Module | undefined>;
}

/**
 * Loads a module that no transfer is waiting for, and so no retry policy covers. It tries again after growing delays,
 * and while the browser is offline it waits without spending a try. `onFailure` hears of each try that has failed.
 */
export async function loadWithRetries<Module>(load: () => Promise<Module>, onFailure?: () => void): Promise<Module> {
  for (let retries = 0; ; retries++) {
    try {
      return await load();
    } catch (error) {
      onFailure?.();
      if (retries === BACKGROUND_RETRIES) throw error;
    }
    await new Promise((resolve) => {
      if (globalThis.navigator?.onLine === false) addEventListener('online', resolve, { once: true });
      else setTimeout(resolve, FIRST_RETRY_MS * 2 ** retries);
    });
  }
}
