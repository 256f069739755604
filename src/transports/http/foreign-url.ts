import type { Requester } from '../../transfer/attempt/requester.js';

/** Whether a URL that a reply named must do without the application's headers and cookies. */
export function isForeign({ options }: Requester, url: string, home: string): boolean {
  const { origin } = new URL(url);
  return (
    origin !== home && !options.trustedOrigins?.split(/[\s,]+/).some((entry) => entry.replace(/\/$/, '') === origin)
  );
}
