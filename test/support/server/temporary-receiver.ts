import { createReadStream } from 'node:fs';
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createReceiver, type ReceiverOptions } from '../../../demo/server/receiver.js';
import { digest } from './digest.js';

export type ReceiverSettings = Omit<ReceiverOptions, 'directory' | 'onStored'>;

/** The demo's receiver for every protocol, storing into a directory that `remove()` deletes. */
export async function temporaryReceiver(maxBytes?: number, settings: ReceiverSettings = {}) {
  const directory = await mkdtemp(join(tmpdir(), 'upload-progress-received-'));
  const ids = new Map<string, string>();
  const start = () => createReceiver({ directory, maxBytes, ...settings, onStored: (key, id) => ids.set(key, id) });
  let receiver = start();

  return {
    handle: (request: IncomingMessage, response: ServerResponse) =>
      receiver(request, response, () => response.writeHead(404).end()),
    /**
     * Reads the disk, so that a test need not take the receiver's word for what it stored.
     * It takes a receipt's id, the path of a tus URL, or an S3 key.
     */
    stored: (reference: string) => digest(createReadStream(join(directory, ids.get(reference) ?? reference))),
    /** Forgets every unfinished upload. */
    restart: () => void (receiver = start()),
    /** The names of the finished files. */
    names: async () => (await readdir(directory)).filter((name) => !name.startsWith('.')).sort(),
    /** Every other file, but for the bucket's own settings. The tus and S3 stores also keep what they finished. */
    async leftovers() {
      const entries = await readdir(directory, { recursive: true, withFileTypes: true });
      return entries
        .filter((entry) => entry.isFile() && (entry.parentPath !== directory || entry.name.startsWith('.')))
        .map(({ name }) => name)
        .filter((name) => !name.endsWith('cors.xml'));
    },
    remove: () => rm(directory, { recursive: true, force: true, maxRetries: 3 }),
  };
}
