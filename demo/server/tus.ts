import type { IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import type { Server } from '@tus/server';
import { urlOf, type Body } from './request-body.js';
import type { Handler, Routes } from './router.js';
import type { Services } from './services.js';
import { offerChecksums, verifiedChunk } from './tus-checksum.js';
import { createConcatenated, PARTIAL } from './tus-concatenation.js';

const PATH = '/tus';
// How long a silent PATCH keeps its lock once another request wants it.
const LOCK_DRAIN_MS = 200;

/** The reference tus server. It makes each `Location` from the Host header, so it works behind a proxy. */
export function tusRoutes(services: Services, expiryMs: number): Routes {
  let server: Promise<Server> | undefined;
  let directory: string;

  const handle: Handler = async (request, response) => {
    const tus = await (server ??= createServer(services, (directory = services.storage.scratchPath()), expiryMs));
    const sent = request.method === 'PATCH' ? await services.openBody(request, response) : undefined;
    const source = sent && verifiedChunk(request, sent, services.storage);
    let failure: Error | undefined;
    // A broken body is passed on as a short one, so that all that did arrive is written before the lock is freed.
    async function* untilFailure(body: Body): Body {
      try {
        yield* body;
      } catch (error) {
        failure = error as Error;
      }
    }

    const webRequest = toWebRequest(request, source && untilFailure(source));
    const concatenates = request.method === 'POST' && request.headers['upload-concat'];
    const reply = await (concatenates ? createConcatenated(tus, directory, webRequest) : tus.handleWeb(webRequest));
    if (failure) throw failure;
    if (request.method === 'OPTIONS') {
      offerChecksums(reply);
      reply.headers.set('tus-extension', `${reply.headers.get('tus-extension')},concatenation`);
    }
    if (source) await services.delayReply(request);
    response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(await reply.text());
    // Browsers read a refusal only once the body is sent.
    if (source && !reply.ok) request.on('data', () => {}).removeAllListeners('readable');
  };

  return {
    [PATH]: { OPTIONS: handle, POST: handle },
    [`${PATH}/*`]: { OPTIONS: handle, HEAD: handle, PATCH: handle, DELETE: handle },
  };
}

async function createServer({ storage, onStored }: Services, directory: string, expiryMs: number): Promise<Server> {
  const [{ Server }, { FileStore }] = await Promise.all([import('@tus/server'), import('@tus/file-store')]);
  const finished = new Set<string>();
  return new Server({
    path: PATH,
    datastore: new FileStore({ directory, expirationPeriodInMilliseconds: expiryMs }),
    maxSize: storage.maxBytes,
    lockDrainTimeout: LOCK_DRAIN_MS,
    allowedHeaders: ['Upload-Checksum'],
    exposedHeaders: ['Upload-Expires', 'Tus-Checksum-Algorithm'],
    // The store keeps its copy, so that a client whose last reply was lost can still ask for the offset.
    async onUploadFinish(_request, { id, metadata }) {
      if (finished.has(id) || (metadata && PARTIAL in metadata)) return {};
      finished.add(id);
      onStored(`${PATH}/${id}`, await storage.adopt(join(directory, id), metadata?.filename ?? 'upload'));
      return {};
    },
  });
}

function toWebRequest(request: IncomingMessage, body: Body | undefined): Request {
  const init = {
    method: request.method,
    headers: Object.entries(request.headers).map(([name, value]): [string, string] => [name, String(value)]),
    body:
      body &&
      (Readable.toWeb(Readable.from(body, { objectMode: false }), {
        strategy: { highWaterMark: 1 },
      }) as ReadableStream),
    duplex: 'half',
  };
  const { origin, pathname } = urlOf(request);
  return new Request(origin + pathname, init);
}
