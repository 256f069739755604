import type { IncomingMessage, ServerResponse } from 'node:http';
import { Problem } from './problem.js';
import { declaredLength, type Body } from './request-body.js';

const MAX_ID_LENGTH = 128;
// Long enough for a poll that was on its way when the upload ended.
const KEEP_FINISHED_MS = 30_000;
// What nginx reports for a request that its client gave up.
const CLIENT_CLOSED = 499;

/** The replies of nginx's upload-progress module. */
export type ProgressReport =
  | { state: 'starting' }
  | { state: 'uploading'; received: number; size: number }
  | { state: 'done' }
  | { state: 'error'; status: number };

interface Entry {
  report: ProgressReport;
  expiresAtMs: number;
}

/** Counts what has been read of each request that carries an `X-Progress-ID`. */
export class ProgressTracker {
  readonly #entries = new Map<string, Entry>();

  constructor(readonly maxEntries: number) {}

  report(poll: IncomingMessage): ProgressReport {
    const id = idOf(poll);
    if (!id) throw new Problem(400, `Give an X-Progress-ID of 1 to ${MAX_ID_LENGTH} characters in the query.`);
    const entry = this.#entries.get(id);
    return entry && entry.expiresAtMs > performance.now() ? entry.report : { state: 'starting' };
  }

  /** Follows a request until its reply. Its body is counted as it is read through the returned function. */
  track(request: IncomingMessage, response: ServerResponse): (body: Body) => Body {
    const id = idOf(request);
    if (!id) return (body) => body;

    const uploading = { state: 'uploading' as const, received: 0, size: declaredLength(request) };
    const entry: Entry = { report: uploading, expiresAtMs: Infinity };
    this.#entries.delete(id);
    this.#makeRoom();
    this.#entries.set(id, entry);

    response.once('close', () => {
      const status = response.writableEnded ? response.statusCode : CLIENT_CLOSED;
      entry.report = status < 400 ? { state: 'done' } : { state: 'error', status };
      entry.expiresAtMs = performance.now() + KEEP_FINISHED_MS;
    });

    return async function* (body) {
      for await (const chunk of body) {
        uploading.received += chunk.length;
        yield chunk;
      }
    };
  }

  /** Finished entries go first, so that a stream of small files cannot push out one long upload. */
  #makeRoom(): void {
    if (this.#entries.size < this.maxEntries) return;
    for (const [id, { expiresAtMs }] of this.#entries) {
      if (expiresAtMs !== Infinity) return void this.#entries.delete(id);
    }
    const [oldestId = ''] = this.#entries.keys();
    this.#entries.delete(oldestId);
  }
}

function idOf({ url = '' }: IncomingMessage): string | undefined {
  const id = new URLSearchParams(url.replace(/^[^?]*/, '')).get('X-Progress-ID');
  return id && id.length <= MAX_ID_LENGTH ? id : undefined;
}
