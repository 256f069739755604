import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { TestRunnerPlugin } from '@web/test-runner';
import { allowCrossOrigin } from '../server/cors.js';
import { listen } from '../server/listen.js';
import type { EndpointOptions, Step } from '../server/script.js';
import { ScriptedEndpoint } from '../server/scripted-endpoint.js';
import { temporaryReceiver } from '../server/temporary-receiver.js';

/**
 * Serves the receiver at `/upload`, and scripted endpoints on the page's origin and on a second one.
 * Tests steer them over the runner's WebSocket, which takes none of the browser's six connections.
 */
export function serversPlugin(): TestRunnerPlugin {
  const endpoints = new Map<string, { endpoint: ScriptedEndpoint; cors: boolean }>();
  let receiver: Awaited<ReturnType<typeof temporaryReceiver>>;
  let secondOrigin: Awaited<ReturnType<typeof listen>>;

  /** Returns whether the request was one of ours. */
  function route(request: IncomingMessage, response: ServerResponse): boolean {
    // When a reused connection fails, browsers resend the request unasked, which would skip a step of the script.
    response.setHeader('connection', 'close');

    const { pathname } = new URL(request.url!, 'http://localhost');
    if (pathname === '/upload') {
      void receiver.handle(request, response);
      return true;
    }

    const scripted = endpoints.get(pathname);
    if (!scripted) return false;
    if (scripted.cors) allowCrossOrigin(request, response);
    if (request.headers['access-control-request-method']) response.writeHead(204).end();
    else void scripted.endpoint.handle(request, response);
    return true;
  }

  const commands = {
    'create-endpoint'({ steps, crossOrigin = false, cors = true }: EndpointOptions & { steps: Step[] }) {
      const path = `/scripted/${randomUUID()}`;
      endpoints.set(path, { endpoint: new ScriptedEndpoint(steps), cors: crossOrigin && cors });
      return { path, url: crossOrigin ? secondOrigin.origin + path : path };
    },
    'list-arrivals': (path: string) => endpoints.get(path)!.endpoint.arrivals,
    'release-endpoint'(path: string) {
      endpoints.get(path)!.endpoint.release();
      // The runner takes a command with no result for an unknown one.
      return true;
    },
    'read-stored-file': (id: string) => receiver.stored(id),
  };

  return {
    name: 'test-servers',
    async serverStart({ server }) {
      receiver = await temporaryReceiver();
      secondOrigin = await listen((request, response) => route(request, response) || response.writeHead(404).end());

      // Ahead of the runner's Koa app, which would log every cancelled upload as an error.
      const [runner] = server!.listeners('request');
      server!.removeAllListeners('request');
      server!.on('request', (request, response) => route(request, response) || runner!(request, response));
    },
    async serverStop() {
      await secondOrigin.close();
      await receiver.remove();
    },
    executeCommand: ({ command, payload }) => commands[command as keyof typeof commands]?.(payload as never),
  };
}
