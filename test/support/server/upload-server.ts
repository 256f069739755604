import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import { allowCrossOrigin } from './cors.js';
import type { Interception, SeenRequest } from './interception.js';
import { listen } from './listen.js';
import { createStandIns } from './stand-ins/index.js';
import { temporaryReceiver, type ReceiverSettings } from './temporary-receiver.js';

export type UploadServer = Awaited<ReturnType<typeof startUploadServer>>;

/**
 * The demo's receiver on a port and in a directory of its own, open to other origins, with a log of its requests.
 * tus and S3 URLs follow the Host header, so one TCP proxy in front of the port carries every protocol.
 */
export async function startUploadServer(settings: ReceiverSettings = {}) {
  const receiver = await temporaryReceiver(undefined, settings);
  const standIns = createStandIns();
  const requests: SeenRequest[] = [];
  const interceptions: (Interception & { skip: number; times: number })[] = [];
  const held: (() => void)[] = [];

  function interceptionFor({ method, url }: IncomingMessage): Interception {
    for (const rule of interceptions) {
      if ((rule.method ?? method) !== method || !new RegExp(rule.url ?? '').test(url!)) continue;
      if (rule.skip-- <= 0 && rule.times-- > 0) return rule;
    }
    return {};
  }

  async function handle(request: IncomingMessage, response: ServerResponse) {
    // When a reused connection fails, browsers resend the request unasked, which would hide the fault.
    response.setHeader('connection', 'close');
    // The bucket answers by its own CORS rule.
    const toBucket = request.url!.startsWith('/bucket');
    if (!toBucket) allowCrossOrigin(request, response);
    if (request.headers['access-control-request-method']) {
      return toBucket ? receiver.handle(request, response) : response.writeHead(204).end();
    }

    const seen = { method: request.method, url: request.url, headers: request.headers } as SeenRequest;
    requests.push(seen);
    response.on('finish', () => (seen.status = response.statusCode));
    const { hold, reply, loseReply, status: otherStatus, rewrite = {} } = interceptionFor(request);
    if (hold) {
      seen.held = true;
      await new Promise<void>((resume) => held.push(resume));
      seen.held = false;
    }
    if (reply) {
      allowCrossOrigin(request, response);
      await finished(request.resume()).catch(() => {});
      return response.writeHead(reply.status, reply.headers).end(reply.body);
    }

    const writeHead = response.writeHead.bind(response);
    response.writeHead = ((status: number, headers: Record<string, string> = {}) => {
      if (loseReply) request.socket.resetAndDestroy();
      for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
      // The tus server allows any origin with "*", which rules out cookies.
      if (!toBucket) response.setHeader('access-control-allow-origin', request.headers.origin ?? '*');
      for (const [name, [pattern, replacement]] of Object.entries(rewrite)) {
        response.setHeader(name, String(response.getHeader(name) ?? '').replace(new RegExp(pattern), replacement));
      }
      return writeHead(otherStatus ?? status);
    }) as typeof response.writeHead;
    await (request.url!.startsWith('/stand-in/') ? standIns : receiver).handle(request, response);
  }

  const { origin, close } = await listen((request, response) => void handle(request, response));
  return {
    origin,
    stored: (reference: string) => standIns.stored(reference) ?? receiver.stored(reference),
    restart: () => [receiver, standIns].forEach(({ restart }) => restart()),
    names: receiver.names,
    multerNames: standIns.multerNames,
    leftovers: receiver.leftovers,
    requests: () => requests,
    intercept: (rule: Interception) => void interceptions.push({ skip: 0, times: 1, ...rule }),
    /** Lets the requests that are held now go on. */
    release: () => held.splice(0).forEach((resume) => resume()),
    async close() {
      await close();
      await receiver.remove();
    },
  };
}
