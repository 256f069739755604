import { replaceMethod } from './replace.js';

/** The runner sets a 20 s timer for each command to the server, and does not clear it when the answer comes. */
const calledByRunner = () => new Error().stack!.includes('__web-dev-server__web-socket');

/**
 * Tracks the frames, timers, page-wide listeners and object URLs created from now on.
 * Returns a function that lists those still alive.
 */
export function trackResources(window = globalThis.window): () => string[] {
  const { document, URL } = window;
  const alive = new Map<unknown, string>();

  function trackScheduler(start: string, stop: string, repeats = false) {
    replaceMethod(window, start, (original) => (callback, ...rest) => {
      const run = (...args) => {
        if (!repeats) alive.delete(`${start} ${id}`);
        callback(...args);
      };
      const id = original.call(window, run, ...rest);
      if (!calledByRunner()) alive.set(`${start} ${id}`, start);
      return id;
    });
    replaceMethod(window, stop, (original) => (id) => {
      alive.delete(`${start} ${id}`);
      original.call(window, id);
    });
  }

  function trackListeners(target: EventTarget) {
    const added: { type: string; listener: unknown }[] = [];
    const find = (type, listener) => added.find((entry) => entry.type === type && entry.listener === listener);

    replaceMethod(target, 'addEventListener', (original) => (type, listener, options) => {
      const entry = find(type, listener) ?? { type, listener };
      added.push(entry);
      alive.set(entry, `${type} listener`);
      options?.signal?.addEventListener('abort', () => alive.delete(entry));
      original.call(target, type, listener, options);
    });
    replaceMethod(target, 'removeEventListener', (original) => (type, listener, options) => {
      alive.delete(find(type, listener));
      original.call(target, type, listener, options);
    });
  }

  trackScheduler('requestAnimationFrame', 'cancelAnimationFrame');
  trackScheduler('setTimeout', 'clearTimeout');
  trackScheduler('setInterval', 'clearInterval', true);
  trackListeners(window);
  trackListeners(document);

  replaceMethod(URL, 'createObjectURL', (original) => (blob) => {
    const url = original(blob);
    alive.set(url, 'object URL');
    return url;
  });
  replaceMethod(URL, 'revokeObjectURL', (original) => (url) => {
    alive.delete(url);
    original(url);
  });

  return () => [...alive.values()];
}
