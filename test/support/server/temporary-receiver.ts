import { createReadStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createReceiver } from '../../../demo/server/receiver.js';
import { digest } from './digest.js';

/** The demo's receiver, storing into a directory that `remove()` deletes. */
export async function temporaryReceiver(maxBytes?: number) {
  const directory = await mkdtemp(join(tmpdir(), 'upload-progress-received-'));
  const receiver = createReceiver({ directory, maxBytes });

  return {
    handle: (request: IncomingMessage, response: ServerResponse) =>
      receiver(request, response, () => response.writeHead(404).end()),
    /** Reads the disk, so that a test need not take the receiver's word for what it stored. */
    stored: (id: string) => digest(createReadStream(join(directory, id))),
    remove: () => rm(directory, { recursive: true, force: true }),
  };
}
