import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '../server/listen.js';

const START_TIMEOUT_MS = 25_000;

export interface BackEnd {
  /** The name of what is not installed, if anything. */
  missing(): string | undefined;
  /**
   * Starts the recipe, which stores files in the site's `uploads`. Resolves with the origin whose `/` is the page,
   * and the one whose `/sign-in` sets a session cookie.
   */
  start(site: Site, settings: string[]): Promise<{ pageOrigin: string; serverOrigin: string }>;
}

/** The temporary directory and the processes of one back end. */
export class Site {
  readonly cleanups: (() => Promise<unknown>)[] = [];

  environment: Record<string, string> = {};
  /** Moves into `uploads` what a server keeps elsewhere. */
  collect?: () => Promise<void>;

  private constructor(
    readonly directory: string,
    /** Makes a whole page of a recipe's markup. */
    readonly page: (markup: string) => string,
  ) {}

  static async create(page: Site['page']): Promise<Site> {
    const site = new Site(await mkdtemp(join(tmpdir(), 'upload-progress-back-end-')), page);
    await mkdir(site.uploads);
    return site;
  }

  get uploads(): string {
    return join(this.directory, 'uploads');
  }

  async write(files: Record<string, string>): Promise<void> {
    for (const [name, text] of Object.entries(files)) {
      await mkdir(dirname(join(this.directory, name)), { recursive: true });
      await writeFile(join(this.directory, name), text);
    }
  }

  /** Runs a server, and waits until it answers at `url`. */
  async serve(url: URL, command: string, ...parameters: string[]): Promise<void> {
    const env = { ...process.env, ...this.environment };
    const server = spawn(command, parameters, { cwd: this.directory, env, stdio: ['ignore', 'ignore', 'pipe'] });
    let log = '';
    server.stderr.on('data', (text) => (log += text));
    const closed = once(server, 'close');
    const kill = () => server.kill();
    process.once('exit', kill);
    this.cleanups.push(() => {
      process.off('exit', kill);
      kill();
      return closed;
    });

    const deadlineMs = performance.now() + START_TIMEOUT_MS;
    while (!(await fetch(url, { method: 'HEAD' }).catch(() => false))) {
      if (server.exitCode !== null || performance.now() > deadlineMs)
        throw new Error(`${command} did not start: ${log}`);
      await sleep(50);
    }
  }

  async close(): Promise<void> {
    for (const cleanup of this.cleanups.splice(0).reverse()) await cleanup();
    await rm(this.directory, { recursive: true, force: true });
  }
}

/** A loopback address for a server that cannot pick a port itself. */
export async function freeAddress(): Promise<URL> {
  const { origin, close } = await listen(() => {});
  await close();
  return new URL(origin);
}
