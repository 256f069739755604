import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { selfSigned } from './http2.js';
import { freePort } from './listen.js';

const MODULES_DIRECTORY = '/usr/lib/nginx/modules';
const TEMPORARY_PATHS = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
const START_TIMEOUT_MS = 10_000;

export interface NginxConfig {
  /** Dynamic modules to load, such as `ngx_http_uploadprogress_module`. */
  modules?: string[];
  /** Directives for the `http` block. */
  http?: string;
  /** Directives for the one `server` block, apart from `listen`. */
  server: string;
  /** Speaks HTTP/2, with a self-signed certificate. */
  http2?: boolean;
  /** Where to listen, if not on loopback. */
  address?: string;
}

const modulePath = (name: string) => join(MODULES_DIRECTORY, `${name}.so`);

function findNginx(): string | undefined {
  // Debian leaves sbin off an ordinary user's PATH.
  const directories = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return directories.map((directory) => join(directory, 'nginx')).find((path) => existsSync(path));
}

/** The name of the first thing that is not installed, if any. */
export function missingForNginx(modules: string[] = []): string | undefined {
  return findNginx() ? modules.find((name) => !existsSync(modulePath(name))) : 'nginx';
}

function configText({ modules = [], http = '', server, http2 }: NginxConfig, host: string): string {
  return `
    ${modules.map((name) => `load_module ${modulePath(name)};`).join('\n')}
    daemon off;
    # One process keeps the caller's user, which alone may enter the temporary directory.
    master_process off;
    pid nginx.pid;
    error_log stderr;
    events {}
    http {
      access_log off;
      ${TEMPORARY_PATHS.map((name) => `${name}_temp_path ${name};`).join('\n')}
      ${http}
      server {
        listen ${host} ${http2 ? 'ssl http2; ssl_certificate tls.pem; ssl_certificate_key tls.pem' : ''};
        ${server}
      }
    }`;
}

/** Runs nginx on a free loopback port, with a directory of its own that `close()` deletes. */
export async function startNginx(config: NginxConfig) {
  const missing = missingForNginx(config.modules);
  if (missing) throw new Error(`${missing} is not installed.`);

  // nginx cannot pick a port itself.
  const origin = `${config.http2 ? 'https' : 'http'}://${config.address ?? '127.0.0.1'}:${await freePort()}`;
  const directory = await mkdtemp(join(tmpdir(), 'upload-progress-nginx-'));
  await writeFile(join(directory, 'nginx.conf'), configText(config, new URL(origin).host));
  if (config.http2) await writeFile(join(directory, 'tls.pem'), selfSigned());

  const nginx = spawn(findNginx()!, ['-p', directory, '-c', 'nginx.conf'], { stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  nginx.stderr.on('data', (text) => (log += text));
  const closed = once(nginx, 'close');
  const kill = () => nginx.kill();
  process.once('exit', kill);

  async function close(): Promise<void> {
    process.off('exit', kill);
    kill();
    await closed;
    await rm(directory, { recursive: true, force: true });
  }

  // nginx writes its pid once it is listening.
  const deadlineMs = performance.now() + START_TIMEOUT_MS;
  while (!existsSync(join(directory, 'nginx.pid'))) {
    if (nginx.exitCode !== null || performance.now() > deadlineMs) {
      await close();
      throw new Error(`nginx did not start: ${log}`);
    }
    await sleep(20);
  }
  return { origin, directory, close };
}
