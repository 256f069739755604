import type { Requester } from '../../transfer/attempt/requester.js';

const CARRIERS = '[name*="csrf" i],[name*="xsrf" i],[name*="token" i]';

/** Whether there is anything like a CSRF token. A page without one never loads the code that picks and sends it. */
export function mayHaveToken({ options, upload }: Requester): unknown {
  const { document } = globalThis;
  return (
    document &&
    (options.csrfField ??
      upload.owner.element?.form()?.querySelector(CARRIERS) ??
      document.querySelector(CARRIERS) ??
      /csrf/.test(document.cookie))
  );
}
