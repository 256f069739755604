const PREFIX = 'upload-progress background host ';

/** Takes a host's lock, which the browser frees if the host dies. Resolves with the function that frees it sooner. */
export function holdLock(host: string): Promise<() => void> {
  return new Promise((resolve, reject) => {
    navigator.locks.request(PREFIX + host, () => new Promise<void>((release) => resolve(release))).catch(reject);
  });
}

/** Resolves once a host has closed or died, and rejects if the signal aborts first. */
export async function whenGone(host: string, signal: AbortSignal): Promise<void> {
  await navigator.locks.request(PREFIX + host, { mode: 'shared', signal }, () => {});
}

export async function liveHosts(): Promise<string[]> {
  const { held = [] } = await navigator.locks.query();
  return held.flatMap(({ name }) => (name?.startsWith(PREFIX) ? name.slice(PREFIX.length) : []));
}
