import { EventEmitter, once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { requestedRange } from '../../../demo/server/byte-range.js';
import { sampleBytes } from '../../../demo/server/sample-bytes.js';
import { digest } from './digest.js';
import type { DownloadRequest, DownloadScript, DownloadStep } from './download-script.js';

/** A file whose server plays one step for each request. */
export class ScriptedDownload {
  readonly requests: DownloadRequest[] = [];
  readonly #orders = new EventEmitter();

  constructor(readonly script: DownloadScript) {}

  /** Tells the replies that are held now what to do. */
  order(order: 'release' | 'cut') {
    this.#orders.emit('order', order);
  }

  digest({ version = 1, size = this.script.size }: DownloadStep) {
    return digest(Readable.from(this.#bytes(version, 0, size)));
  }

  async handle(request: IncomingMessage, response: ServerResponse) {
    const { steps, crossOrigin } = this.script;
    if (crossOrigin) {
      response.setHeader('access-control-allow-origin', '*');
      response.setHeader('access-control-allow-headers', crossOrigin.allow ?? '');
      response.setHeader('access-control-expose-headers', crossOrigin.expose ?? '');
    }
    if (request.method === 'OPTIONS') return void response.writeHead(204).end();

    const step = steps[Math.min(this.requests.length, steps.length - 1)] ?? {};
    const record = { headers: request.headers, status: step.status ?? 200, sent: 0, closed: false };
    this.requests.push(record);
    response.on('close', () => (record.closed = true));
    if (step.status) return void response.writeHead(step.status, present(step.headers)).end(step.body);

    const { version = 1, size: fileSize = this.script.size } = step;
    const encoded = step.gzip && gzipSync(Buffer.concat([...this.#bytes(version, 0, fileSize)]), { level: 1 });
    const size = encoded ? encoded.length : fileSize;
    const given = { etag: `"v${version}"`, ...step.headers } as Record<string, string | null>;
    const asked = { ...request.headers, ...(step.ignore && { [step.ignore]: undefined }) };
    const range = requestedRange(asked, size, given.etag ?? given['last-modified'] ?? '');
    const [start, end] = [range?.start ?? 0, step.endAt ?? range?.end ?? size];
    response.writeHead(
      (record.status = range ? 206 : 200),
      present({
        'content-type': 'application/octet-stream',
        'content-length': String(end - start),
        'content-range': range ? `bytes ${start}-${end - 1}/${size}` : null,
        'content-encoding': encoded ? 'gzip' : null,
        // Browsers hold back the start of a body while they guess its type.
        'x-content-type-options': 'nosniff',
        ...given,
      }),
    );

    const send = async (from: number, to: number) => {
      for (const piece of encoded ? [encoded.subarray(from, to)] : this.#bytes(version, from, to)) {
        if (await new Promise((resolve) => response.write(piece, resolve))) return;
        record.sent += piece.length;
      }
    };
    const stop = step.holdAt ?? step.cutAt ?? end;
    const ordered = step.holdAt === undefined ? [step.cutAt === undefined || 'cut'] : once(this.#orders, 'order');
    await send(start, stop);
    if ((await ordered)[0] === 'cut') return void response.socket?.end();
    await send(stop, end);
    response.end();
  }

  #bytes(version: number, start: number, end: number) {
    return sampleBytes(`version ${version}`, start, end, this.script.text);
  }
}

function present(headers: Record<string, string | null> = {}) {
  return Object.fromEntries(Object.entries(headers).filter((entry): entry is [string, string] => entry[1] !== null));
}
