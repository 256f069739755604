import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { TestRunnerPlugin } from '@web/test-runner';
import type { DownloadScript, DownloadStep } from '../server/download-script.js';
import { listen } from '../server/listen.js';
import { ScriptedDownload } from '../server/scripted-download.js';

/** Serves scripted downloads on the page's origin and on a second one. */
export function downloadsPlugin(): TestRunnerPlugin {
  const files = new Map<string, ScriptedDownload>();
  let secondOrigin: Awaited<ReturnType<typeof listen>>;

  function route(request: IncomingMessage, response: ServerResponse, next: () => void) {
    const file = files.get(request.url!);
    if (!file) return next();
    // When a reused connection fails, browsers resend the request unasked, which would skip a step of the script.
    response.setHeader('connection', 'close');
    void file.handle(request, response);
  }

  const commands = {
    'create-download'(script: DownloadScript) {
      const path = `/scripted-download/${randomUUID()}/from%20url.bin`;
      files.set(path, new ScriptedDownload(script));
      return { path, url: script.crossOrigin ? secondOrigin.origin + path : path };
    },
    'list-download-requests': (path: string) => files.get(path)!.requests,
    'digest-download': ({ path, step }: { path: string; step: DownloadStep }) => files.get(path)!.digest(step),
    'order-download'({ path, order }: { path: string; order: 'release' | 'cut' }) {
      files.get(path)!.order(order);
      // The runner takes a command with no result for an unknown one.
      return true;
    },
  };

  return {
    name: 'download-servers',
    async serverStart({ server }) {
      secondOrigin = await listen((request, response) => route(request, response, () => response.writeHead(404).end()));
      const [runner] = server!.listeners('request');
      server!.removeAllListeners('request');
      server!.on('request', (request, response) => route(request, response, () => runner!(request, response)));
    },
    serverStop: () => secondOrigin.close(),
    executeCommand: ({ command, payload }) => commands[command as keyof typeof commands]?.(payload as never),
  };
}
