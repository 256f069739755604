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

/** Starts, for one test at a time, a server with `/upload` and `/progress` behind a gate. */
export function progressServersPlugin(): TestRunnerPlugin {
  const cleanups: (() => Promise<unknown>)[] = [];
  let gate: Awaited<ReturnType<typeof openGate>>;

  async function stop(): Promise<true> {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
    return true;
  }

  const commands = {
    'check-nginx-progress': () => ({ skipFor: process.env.CI ? undefined : missingForNginx(MODULES) }),
    async 'start-progress-server'({ kind, allowedBytes }: { kind: ProgressServerKind; allowedBytes: number }) {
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
      gate = await openGate(server.origin, allowedBytes);
      cleanups.push(gate.close);
      return gate.origin;
    },
    'allow-through-gate'(bytes: number) {
      gate.allow(bytes);
      return true;
    },
    'stop-progress-server': stop,
  };

  return {
    name: 'progress-servers',
    serverStop: async () => void (await stop()),
    executeCommand: ({ command, payload }) => commands[command as keyof typeof commands]?.(payload as never),
  };
}
