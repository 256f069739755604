import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { listen } from '../../support/server/listen.js';
import { userEnvironment } from './run.js';

const TYPES: Record<string, string> = { '.html': 'text/html; charset=utf-8', '.js': 'text/javascript' };

/** Serves a folder as a static host or CDN does, with `files` laid over it, until the test ends. */
export async function serveFolder(folder: string, files: Record<string, string | Buffer> = {}): Promise<string> {
  const { origin, close } = await listen(async (request, response) => {
    const path = new URL(request.url!, origin).pathname.replace(/\/$/, '/index.html');
    const body = files[path] ?? (await readFile(join(folder, path)).catch(() => undefined));
    const type = TYPES[extname(path)] ?? 'application/octet-stream';
    response.writeHead(body ? 200 : 404, { 'content-type': type, 'access-control-allow-origin': '*' }).end(body);
  });
  onTestFinished(close);
  return origin;
}

/** Runs the app's own Vite dev server, with nothing cached, until the test ends. */
export async function serveWithVite(app: string, root = '.'): Promise<string> {
  const command = ['node_modules/vite/bin/vite.js', root, '--host', '127.0.0.1', '--port', '0', '--force'];
  const vite = spawn(process.execPath, command, { cwd: app, env: userEnvironment, stdio: ['pipe', 'pipe', 'inherit'] });
  const closed = once(vite, 'close');
  onTestFinished(async () => {
    vite.kill();
    await closed;
  });
  let output = '';
  return new Promise((resolve, reject) => {
    vite.stdout.on('data', (text) => {
      const origin = /(http:\/\/127\.0\.0\.1:\d+)\//.exec((output += text))?.[1];
      if (origin) resolve(origin);
    });
    void closed.then(() => reject(new Error(`Vite stopped:\n${output}`)));
  });
}
