import type { IncomingMessage, ServerResponse } from 'node:http';

type Report = { state: 'starting' | 'done' } | { state: 'uploading'; received: number; size: number };

const idOf = ({ url }: IncomingMessage) => new URL(url!, 'http://server').searchParams.get('X-Progress-ID');

/** Answers polls by the convention of nginx's upload-progress module. */
export class ProgressBoard {
  readonly #reports = new Map<string | null, Report>();

  update(upload: IncomingMessage, received: number): void {
    const id = idOf(upload);
    const size = Number(upload.headers['content-length']);
    if (id) this.#reports.set(id, received === size ? { state: 'done' } : { state: 'uploading', received, size });
  }

  answer(poll: IncomingMessage, response: ServerResponse): void {
    const report = this.#reports.get(idOf(poll)) ?? { state: 'starting' };
    response.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' });
    response.end(JSON.stringify(report));
  }
}
