// Loaded ahead of a client, which may keep its own reference to a timer function.
const setTimer = window.setTimeout.bind(window);
const pendingTimers = new Set<number>();
const fired = { frames: 0, timers: 0 };

const requestFrame = window.requestAnimationFrame.bind(window);
window.requestAnimationFrame = (callback) =>
  requestFrame((time) => {
    fired.frames++;
    callback(time);
  });

for (const [start, stop] of [
  ['setTimeout', 'clearTimeout'],
  ['setInterval', 'clearInterval'],
] as const) {
  const schedule = window[start].bind(window);
  const cancel = window[stop].bind(window);
  Object.assign(window, {
    [start](callback: (...values: unknown[]) => void, delayMs?: number, ...values: unknown[]) {
      const id = schedule(() => {
        fired.timers++;
        if (start === 'setTimeout') pendingTimers.delete(id);
        callback(...values);
      }, delayMs);
      pendingTimers.add(id);
      return id;
    },
    [stop](id: number) {
      pendingTimers.delete(id);
      cancel(id);
    },
  });
}

function runningAnimations(root: Document | ShadowRoot): number {
  const own = root.getAnimations().filter(({ playState }) => playState === 'running').length;
  const inner = [...root.querySelectorAll('*')].flatMap(({ shadowRoot }) => shadowRoot ?? []);
  return inner.reduce((sum, shadowRoot) => sum + runningAnimations(shadowRoot), own);
}

export async function watchIdle(durationMs: number) {
  Object.assign(fired, { frames: 0, timers: 0 });
  await new Promise((resolve) => setTimer(resolve, durationMs));
  return { frames: fired.frames, timers: fired.timers + pendingTimers.size, animations: runningAnimations(document) };
}

declare global {
  interface Window {
    watchIdle: typeof watchIdle;
  }
}
window.watchIdle = watchIdle;
