import { spawn, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const GRACE_MS = 10_000;

/** A process inside a network namespace, whose module has called `answerCalls()`. It takes one call at a time. */
export class Worker {
  readonly #child: ChildProcess;
  readonly #ended: Promise<unknown>;

  constructor(namespace: string, module: URL) {
    const node = [process.execPath, '--import', import.meta.resolve('tsx'), fileURLToPath(module)];
    // Detached, so that Ctrl-C reaches the benchmark alone, which then stops everything in order.
    this.#child = spawn('ip', ['netns', 'exec', namespace, ...node], {
      detached: true,
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    this.#ended = new Promise((resolve) => this.#child.on('exit', resolve).on('error', resolve));
  }

  call<Value>(method: string, parameter?: unknown): Promise<Value> {
    return new Promise((resolve, reject) => {
      this.#child.once('message', ({ value, error }: { value: Value; error?: string }) =>
        error === undefined ? resolve(value) : reject(new Error(error)),
      );
      this.#child.send({ method, parameter });
      void this.#ended.then(() => reject(new Error(`A worker ended during "${method}".`)));
    });
  }

  async stop(): Promise<void> {
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), GRACE_MS);
    await this.#ended;
    clearTimeout(timer);
    this.#endGroup();
  }

  /** A worker that was killed leaves its browser behind, in its process group. */
  #endGroup(): void {
    try {
      if (this.#child.pid) process.kill(-this.#child.pid, 'SIGKILL');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
    }
  }
}
