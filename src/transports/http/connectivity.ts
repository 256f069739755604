import { answers } from '../../platform/probe.js';
import type { Transfer } from '../../transfer/transfer.js';

const answeredOrigins = new Set<string>();
const lastOrigins = new WeakMap<Transfer, string>();

export function noteRequest(transfer: Transfer, origin: string): void {
  lastOrigins.set(transfer, origin);
}

/** Where the transfer's last request went. */
export function lastOriginOf(transfer: Transfer): string | undefined {
  return lastOrigins.get(transfer);
}

export function noteAnswer(origin: string): void {
  answeredOrigins.add(origin);
}

/**
 * Whether the network works, by trying it: `navigator.onLine` stays true on a network that leads nowhere, and can be
 * false behind a VPN that works.
 *
 * A server that has answered before is asked itself, since losing it is as good as being offline. One that never has
 * may just be a wrong address, which must end in an error, so then the page's own server is asked. That proves nothing
 * against a browser that says offline, because a service worker may answer for it.
 */
export async function isReachable(transfer: Transfer): Promise<boolean> {
  const origin = lastOrigins.get(transfer);
  const offline = globalThis.navigator?.onLine === false;
  const known = offline || answeredOrigins.has(origin!) ? origin : globalThis.location?.origin;
  return known?.startsWith('http') ? answers(known) : !offline;
}
