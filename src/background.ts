import { liveHosts, whenGone } from './persistence/background/host-locks.js';
import { eraseAllJobs } from './persistence/background/job-store.js';
import { Channel } from './persistence/background/messages.js';
import { readRecords, writeRecords } from './persistence/record-store.js';

/** A frozen tab cannot answer. It finds its jobs gone when it wakes. */
const PATIENCE_MS = 3000;

/**
 * Cancels the `background` uploads of every queue, in every tab and worker, and deletes all that is stored of them.
 * Call it at sign-out. It works on any page of the origin, and rejects if storage refuses.
 */
export async function endBackgroundUploads(): Promise<void> {
  const hosts = navigator.locks ? await liveHosts() : [];
  const channel = new Channel();
  channel.post({ type: 'sign-out' });
  const signal = AbortSignal.timeout(PATIENCE_MS);
  await Promise.allSettled([eraseAllJobs(), ...hosts.map((host) => whenGone(host, signal))]);
  channel.close();
  // Again, for what a host stored before it heard.
  await eraseAllJobs();
  const records = (await readRecords()).filter(({ background }) => background);
  await writeRecords(records.map(({ id }) => [id, undefined]));
}
