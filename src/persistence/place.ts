import type { ResolvedOptions } from '../queue/options.js';
import type { ChunkCheckpoint } from '../transports/chunk-checkpoint.js';
import { absoluteUrl } from '../transports/url.js';

/** Names the uploader that a record belongs to. It is part of the stored format. */
export function placeOf(queueName: string, { endpoint, protocol, transport }: ResolvedOptions): string {
  let url;
  try {
    url = absoluteUrl(typeof endpoint === 'string' ? endpoint : '');
  } catch {
    // The upload itself will report the bad URL.
  }
  // A shared queue's endpoint function is the same on every page.
  const where = typeof endpoint !== 'string' && queueName ? '' : `${url?.origin}${url?.pathname}`;
  return JSON.stringify([queueName, transport ? 'own' : protocol, where]);
}

/** What the server knows an upload by, where that is only its name. */
export function serverName({ name, checkpoint }: { name: string; checkpoint?: unknown }): string | undefined {
  const { byName, place } = (checkpoint ?? {}) as Partial<ChunkCheckpoint>;
  return byName ? `${place} ${name}` : undefined;
}
