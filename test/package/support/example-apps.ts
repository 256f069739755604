import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import mime from 'mime';
import { expect, inject, onTestFinished } from 'vitest';
import { freePort, listen } from '../../support/server/listen.js';
import { temporaryReceiver } from '../../support/server/temporary-receiver.js';
import { run, userEnvironment } from './run.js';

/** Installs the tarball in a copy of one of `demo/apps`, and builds that for production. Returns its folder. */
export async function buildExample(name: string): Promise<string> {
  const folder = join(inject('scratch'), `example-${name}`);
  cpSync(`demo/apps/${name}`, folder, { recursive: true, filter: (path) => !path.includes('node_modules') });
  await run(`npm install --no-save --prefer-offline --no-audit --no-fund "${inject('tarball')}"`, folder);
  await run('npm run build', folder);
  return folder;
}

/** Runs an application's own server until the test ends. It stores files in `uploads`. */
export async function startExample(folder: string, command: string[]) {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const uploads = join(folder, 'uploads');
  const env = { ...userEnvironment, PORT: `${port}`, HOST: '127.0.0.1', ORIGIN: origin };
  const server = spawn(process.execPath, command, { cwd: folder, env, stdio: ['ignore', 'ignore', 'inherit'] });
  const closed = once(server, 'close');
  onTestFinished(async () => {
    server.kill('SIGKILL');
    await closed;
    rmSync(uploads, { recursive: true, force: true });
  });
  await expect.poll(async () => (await fetch(origin)).status).toBe(200);
  const digestOf = (bytes: Buffer) => ({
    size: bytes.length,
    sha256: createHash('sha256').update(bytes).digest('hex'),
  });
  const ids = () => readdirSync(uploads);
  return { origin, ids, stored: () => ids().map((id) => digestOf(readFileSync(join(uploads, id)))) };
}

/** Serves what Vite has built, beside the demo's receiver, until the test ends. */
export async function serveExample(folder: string) {
  const receiver = await temporaryReceiver();
  const { origin, close } = await listen(async (request, response) => {
    if (request.url === '/upload') return receiver.handle(request, response);
    const path = request.url === '/' ? 'index.html' : request.url!;
    const body = await readFile(join(folder, 'dist', path)).catch(() => undefined);
    if (body) response.writeHead(200, { 'content-type': mime.getType(path)! }).end(body);
    else response.writeHead(404).end();
  });
  onTestFinished(async () => {
    await close();
    await receiver.remove();
  });
  return { origin, stored: async () => Promise.all((await receiver.names()).map(receiver.stored)) };
}
