import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';

/** Whether a URL that a reply named must do without the application's headers and cookies. */
export function isForeign({ options }: RunningAttempt, url: string, home: string): boolean {
  const { origin } = new URL(url);
  return (
    origin !== home && !options.trustedOrigins?.split(/[\s,]+/).some((entry) => entry.replace(/\/$/, '') === origin)
  );
}
