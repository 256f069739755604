import type { TestRunnerPlugin } from '@web/test-runner';
import { allowCrossOrigin } from '../server/cors.js';
import { openGate } from '../server/gate.js';
import { listen } from '../server/listen.js';
import { missingForNginx, startNginx, type NginxConfig } from '../server/nginx.js';
import { temporaryReceiver } from '../server/temporary-receiver.js';

export type ProgressServerKind = 'receiver' | 'nginx-json' | 'nginx-wrapped';

const MODULES = ['ngx_http_uploadprogress_module'];

function nginxConfig(upstream: string, json: boolean): NginxConfig {
  return {
    modules: MODULES,
    http: 'upload_progress uploads 1m;',
    server: `
      client_max_body_size 0;
      location = /upload {
        proxy_pass ${upstream};
        track_uploads uploads 30s;
      }
      location = /progress {
        add_header Access-Control-Allow-Origin * always;
        ${json ? 'upload_progress_json_output;' : ''}
        report_uploads uploads;
      }`,
  };
}

/** Starts a server with `/upload` and `/progress` behind a gate. A test file has one at a time. */
export function progressServersPlugin(): TestRunnerPlugin {
  const cleanupsBySession = new Map<string, (() => Promise<unknown>)[]>();
  const gates = new Map<string, Awaited<ReturnType<typeof openGate>>>();

  async function stop(sessionId: string): Promise<true> {
    for (const cleanup of cleanupsBySession.get(sessionId)?.splice(0).reverse() ?? []) await cleanup();
    return true;
  }

  const commands = {
    'check-nginx-progress': () => ({ skipFor: process.env.CI ? undefined : missingForNginx(MODULES) }),
    async 'start-progress-server'(
      { kind, allowedBytes }: { kind: ProgressServerKind; allowedBytes: number },
      sessionId: string,
    ) {
      const cleanups: (() => Promise<unknown>)[] = [];
      cleanupsBySession.set(sessionId, cleanups);
      const receiver = await temporaryReceiver();
      cleanups.push(receiver.remove);
      let server = await listen((request, response) => {
        allowCrossOrigin(request, response);
        if (request.method === 'OPTIONS') response.writeHead(204).end();
        else receiver.handle(request, response);
      });
      cleanups.push(server.close);
      if (kind !== 'receiver') {
        server = await startNginx(nginxConfig(server.origin, kind === 'nginx-json'));
        cleanups.push(server.close);
      }
      const gate = await openGate(server.origin, allowedBytes);
      gates.set(sessionId, gate);
      cleanups.push(gate.close);
      return gate.origin;
    },
    'allow-through-gate'(bytes: number, sessionId: string) {
      gates.get(sessionId)!.allow(bytes);
      return true;
    },
    'stop-progress-server': (_: unknown, sessionId: string) => stop(sessionId),
  };

  return {
    name: 'progress-servers',
    serverStop: async () => void (await Promise.all([...cleanupsBySession.keys()].map(stop))),
    executeCommand: ({ command, payload, session }) =>
      commands[command as keyof typeof commands]?.(payload as never, session.id),
  };
}
