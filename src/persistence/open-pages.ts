import { randomId } from '../platform/random-id.js';

const PREFIX = 'upload-progress page ';
const ROLL_CALL_MS = 300;
/** After a reload, the page before may hold its lock a moment longer. */
const CLOSING_MS = 1000;

/** Names this page in the records that it owns. */
export const thisPage = randomId();

let announced: Promise<unknown> | undefined;

/** Lets other tabs see that this page is open, until it closes or crashes. Web Locks need a secure context. */
export function announce(): Promise<unknown> {
  return (announced ??= new Promise((resolve, reject) => {
    if (navigator.locks) {
      navigator.locks.request(PREFIX + thisPage, () => new Promise(() => resolve(true))).catch(reject);
    } else {
      const channel = new BroadcastChannel(PREFIX);
      channel.onmessage = ({ data }) => data === '?' && channel.postMessage(thisPage);
      resolve(true);
    }
  }));
}

/** Whether a page of this origin is still open. */
export async function isOpen(page: string): Promise<boolean> {
  if (page === thisPage) return true;
  const name = PREFIX + page;
  if (navigator.locks) {
    await navigator.locks
      .request(name, { mode: 'shared', signal: AbortSignal.timeout(CLOSING_MS) }, () => {})
      .catch(() => {});
    const { held = [] } = await navigator.locks.query();
    return held.some((lock) => lock.name === name && lock.mode === 'exclusive');
  }
  const channel = new BroadcastChannel(PREFIX);
  return new Promise<boolean>((resolve) => {
    channel.onmessage = ({ data }) => data === page && resolve(true);
    channel.postMessage('?');
    setTimeout(resolve, ROLL_CALL_MS, false);
  }).finally(() => channel.close());
}
