import { sha256 } from '../body/digest.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import { destinationOf } from '../transfer/options/destination.js';
import type { Owner } from '../transfer/owner.js';
import type { ResolvedOptions } from '../transfer/transport.js';
import type { ChunkCheckpoint } from '../transports/chunked/checkpoint.js';
import { absoluteUrl } from '../transports/http/url.js';
import type { ResumeRecord } from './record-store.js';

// The names that are made here are part of the stored format.

const DIGEST_LENGTH = 32;

/** Roughly where a record belongs: the query and the fields are left out. */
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

/** Names the uploader that lists a record: its queue, its destination, and which field of a form it is. */
export function listingOf(queueName: string, owner: Owner, options: ResolvedOptions, pagePath: string): string {
  return JSON.stringify([queueName, destinationOf(options, undefined, pagePath), owner.name, options.fieldName]);
}

/** A destination may hold secrets, so a record has only this of it. */
export async function digestOfName(name: string): Promise<string> {
  return (await sha256(new TextEncoder().encode(name))).slice(0, DIGEST_LENGTH);
}

export function currentPagePath(): string {
  return globalThis.location?.pathname ?? '';
}

/** A file as it was picked, before `transform`. */
export function asPicked(transfer: ManagedTransfer): Pick<ResumeRecord, 'name' | 'path' | 'type' | 'size'> {
  const { name, type, size } = transfer.original?.file ?? transfer;
  return { name, type, size: size!, path: (transfer.original ?? transfer).path };
}

/** What a file is looked up by. Files that share it are told apart by their bytes. */
export function fileKey({ path, size }: Pick<ResumeRecord, 'path' | 'size'>): string {
  return `${size} ${path}`;
}

/** What the server knows an upload by, where that is only its name. */
export function serverName(name: string, checkpoint: unknown): string | undefined {
  const { byName, place } = (checkpoint ?? {}) as Partial<ChunkCheckpoint>;
  return byName ? `${place} ${name}` : undefined;
}
