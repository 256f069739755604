import { randomId } from '../queue/random-id.js';

const PREFIX = 'upload-progress page ';
const ROLL_CALL_MS = 300;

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

/** The pages of this origin that are open and may own records. */
export async function openPages(): Promise<Set<string>> {
  const pages = new Set([thisPage]);
  if (navigator.locks) {
    const { held = [] } = await navigator.locks.query();
    for (const { name } of held) if (name?.startsWith(PREFIX)) pages.add(name.slice(PREFIX.length));
  } else {
    const channel = new BroadcastChannel(PREFIX);
    channel.onmessage = ({ data }) => pages.add(data as string);
    channel.postMessage('?');
    await new Promise((resolve) => setTimeout(resolve, ROLL_CALL_MS));
    channel.close();
  }
  return pages;
}
