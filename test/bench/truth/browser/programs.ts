import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { basename } from 'node:path';

const GRACE_MS = 3000;
const KEPT_LOG_CHARACTERS = 2000;

/** The programs of one run. They see none of the user's settings, proxies or desktop, and write only in `home`. */
export class Programs {
  readonly home: string;
  readonly environment: NodeJS.ProcessEnv;
  readonly #children: ChildProcess[] = [];
  readonly #onEnd: (error: Error) => void;
  #stopped = false;

  constructor(home: string, onEnd: (error: Error) => void) {
    this.home = home;
    this.environment = {
      PATH: process.env.PATH,
      HOME: home,
      TMPDIR: home,
      XDG_RUNTIME_DIR: home,
      // Without an address, GTK starts a bus that outlives the browser.
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
      NO_AT_BRIDGE: '1',
    };
    this.#onEnd = onEnd;
  }

  start(executable: string, parameters: string[], variables: Record<string, string> = {}): ChildProcess {
    if (this.#stopped) throw new Error('The run is over.');
    const child = spawn(executable, parameters, {
      env: { ...this.environment, ...variables },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    let log = '';
    child.stdout.resume();
    child.stderr.on('data', (chunk) => (log = (log + chunk).slice(-KEPT_LOG_CHARACTERS)));
    child.on('error', this.#onEnd);
    child.on('exit', (code, signal) =>
      this.#onEnd(new Error(`${basename(executable)} ended early (${signal ?? code}).\n${log}`.trim())),
    );
    this.#children.push(child);
    return child;
  }

  /** The last goes first, so that a browser does not lose its display. */
  async stop(): Promise<void> {
    this.#stopped = true;
    for (const child of this.#children.toReversed()) {
      if (!child.kill()) continue;
      const timer = setTimeout(() => child.kill('SIGKILL'), GRACE_MS);
      await once(child, 'exit');
      clearTimeout(timer);
    }
  }
}
