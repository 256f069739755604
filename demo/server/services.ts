import type { IncomingMessage } from 'node:http';
import type { OpenBody } from './request-body.js';
import type { Storage } from './storage.js';

/** What the protocols share. */
export interface Services {
  storage: Storage;
  openBody: OpenBody;
  /** Waits as long as the simulated server takes to answer. */
  delayReply: (request: IncomingMessage) => Promise<void>;
  /** `reference` is the path of a tus URL or an S3 key, and `id` the name of the stored file. */
  onStored: (reference: string, id: string) => void;
}
