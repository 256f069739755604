import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { readFormUpload } from '../form-upload.js';
import { Problem } from '../problem.js';
import { sendJson } from '../reply.js';
import { urlOf } from '../request-body.js';
import type { Handler } from '../router.js';
import type { Services } from '../services.js';
import type { Fields, Upload } from '../upload.js';
import type { Assemblies } from './assemblies.js';
import type { Assembly, Span } from './assembly.js';
import { spanIn, textIn, type Format } from './formats.js';

const OVERTAKING_MS = 300;

const queryOf = (request: IncomingMessage): Fields => Object.fromEntries(urlOf(request).searchParams);

/** A back end for Plupload, Dropzone, Resumable.js or Flow.js. */
export function multipartChunkHandlers(
  { storage, openBody, delayReply }: Services,
  assemblies: Assemblies,
  format: Format,
): Record<string, Handler> {
  function assemblyFor(key: string, { start }: Span): Assembly {
    const found = assemblies.find(key);
    if (start === 0 && (format.byName || !found)) return assemblies.begin(key);
    if (format.parallel && !assemblies.wasCancelled(key)) return found ?? assemblies.begin(key);
    if (found && (start <= found.position || !format.byName)) return found;
    throw new Problem(410, 'The server does not have the earlier chunks of this file.');
  }

  async function accept(upload: Upload): Promise<Assembly> {
    let span, name, assembly;
    try {
      span = spanIn(upload.fields, format);
      storage.checkSize(span.totalBytes ?? 0);
      name = format.name ? textIn(upload.fields, format.name) : upload.name;
      const key = textIn(upload.fields, format.key);
      // Of chunks that are sent side by side, a later one may overtake the first.
      if (span.start && !format.parallel && !format.byName && !assemblies.find(key)) await sleep(OVERTAKING_MS);
      assembly = assemblyFor(key, span);
    } catch (error) {
      await upload.draft.release();
      throw error;
    }
    await assembly.add(span, { ...upload, name });
    return assembly;
  }

  const ask: Handler = (request, response) => {
    const query = queryOf(request);
    const present = assemblies.find(textIn(query, format.key))?.has(spanIn(query, format).start);
    response.writeHead(present ? 200 : 204, { 'cache-control': 'no-store' }).end();
  };

  return {
    ...(format.parallel && { GET: ask }),
    async POST(request, response) {
      const { receipt } = await accept(await readFormUpload(request, await openBody(request, response), storage));
      await delayReply(request);
      sendJson(response, receipt ? 201 : 200, receipt ?? {});
    },
    async DELETE(request, response) {
      await assemblies.cancel(textIn(queryOf(request), format.key));
      response.writeHead(204).end();
    },
  };
}
