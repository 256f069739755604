const PROBE_TIMEOUT_MS = 5000;

/** Whether any reply at all comes from an origin. */
export function answers(origin: string): Promise<boolean> {
  const init: RequestInit = { method: 'HEAD', mode: 'no-cors', cache: 'no-store', credentials: 'omit' };
  return fetch(`${origin}/`, { ...init, signal: AbortSignal.timeout(PROBE_TIMEOUT_MS) }).then(Boolean, () => false);
}
