import type { IncomingMessage } from 'node:http';
import { Problem } from '../problem.js';
import { rawName, readRawUpload } from '../raw-upload.js';
import { sendJson } from '../reply.js';
import type { Handler } from '../router.js';
import type { Services } from '../services.js';
import type { Upload } from '../upload.js';
import type { Assemblies } from './assemblies.js';
import type { Assembly } from './assembly.js';

const GO_ON = 308;

interface Range {
  /** Missing in the question for the offset. */
  start?: number;
  bytes: number;
  /** Infinite while the sender does not know it. */
  total: number;
}

/** A back end for raw pieces with `Content-Range`. It knows a file by the name in `Content-Disposition`. */
export function rangeChunkHandlers(
  { storage, openBody, delayReply }: Services,
  assemblies: Assemblies,
): Record<string, Handler> {
  async function accept({ bytes, total, ...range }: Range, upload: Upload): Promise<Assembly | undefined> {
    // A question that names the length closes a file that has reached it, as an empty one has from the start.
    const start = range.start ?? total;
    const fits = upload.draft.size === bytes;
    const assembly = fits && start === 0 ? assemblies.begin(upload.name) : assemblies.find(upload.name);
    if (fits && assembly?.position === start) await assembly.add({ start, end: start + bytes, total }, upload);
    else await upload.draft.release();
    if (!fits) throw new Problem(400, 'The body is not as long as its Content-Range says.');
    return assembly;
  }

  return {
    async PUT(request, response) {
      const range = rangeOf(request);
      if (range.total < Infinity) storage.checkSize(range.total);
      const assembly = await accept(range, await readRawUpload(request, await openBody(request, response), storage));
      if (!assembly || (assembly.receipt && assembly.receipt.size !== range.total)) {
        throw new Problem(404, 'The server does not have the earlier chunks of this file.');
      }
      await delayReply(request);
      if (assembly.receipt) return sendJson(response, 201, assembly.receipt);
      response.writeHead(GO_ON, assembly.position ? { range: `bytes=0-${assembly.position - 1}` } : {}).end();
    },
    async DELETE(request, response) {
      await assemblies.cancel(rawName(request));
      response.writeHead(204).end();
    },
  };
}

function rangeOf({ headers }: IncomingMessage): Range {
  const malformed = new Problem(400, 'Send a Content-Range such as "bytes 0-99/500" or "bytes */500".');
  const [, first, last, length] = /^bytes (?:(\d+)-(\d+)|\*)\/(\d+|\*)$/.exec(headers['content-range'] ?? '') ?? [];
  if (!length) throw malformed;
  const total = length === '*' ? Infinity : Number(length);
  if (!first) return { bytes: 0, total };
  if (Number(last) < Number(first) || Number(last) >= total) throw malformed;
  return { start: Number(first), bytes: Number(last) - Number(first) + 1, total };
}
