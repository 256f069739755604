import { answers } from '../platform/probe.js';
import { toTransferError } from '../transfer/errors.js';
import { sumOver } from '../transfer/owner.js';
import type { Runner, RunnerHost } from './runner.js';

/** Where a queue's runner comes from. */
export interface RunnerSource {
  loadRunner(): Promise<unknown>;
  /** Gives nothing until the code has loaded. */
  createRunner(): Runner | undefined;
}

/** Loads a queue's runner. While that fails, it stands in for the retry policy, which is a part of the runner. */
export class RunnerLoader {
  runner?: Runner;
  /** Resolves when the present try at loading is over, either way. */
  loading?: Promise<void>;
  #failures = 0;
  #timer?: ReturnType<typeof setTimeout>;
  readonly #host: RunnerHost;
  readonly #source: RunnerSource;

  constructor(host: RunnerHost, source: RunnerSource) {
    this.#host = host;
    this.#source = source;
  }

  async load(): Promise<Runner> {
    await this.#source.loadRunner();
    this.#requeue();
    this.#host.wake();
    return (this.runner ??= this.#source.createRunner()!);
  }

  preload(): void {
    if (this.runner) return;
    this.loading ??= this.load().then(
      () => {},
      (thrown: unknown) => this.#postpone(thrown),
    );
  }

  /** Has the runner look for work, or loads it if a file is waiting for that. */
  run(): void {
    const { owners, batch } = this.#host;
    const { retrying, offline } = batch.totals.counts;
    if (this.loading) this.runner ??= this.#source.createRunner();
    if (this.runner) this.runner.run();
    else if (sumOver(owners.all, (owner) => owner.count('queued')) > retrying + offline) this.preload();
  }

  async #postpone(thrown: unknown): Promise<void> {
    const { list, owners } = this.#host;
    const error = toTransferError(thrown, 'Loading');
    // A browser says that it is online on a network that leads nowhere.
    const origin = globalThis.location?.origin ?? '';
    const offline = origin.startsWith('http') && !(await answers(origin));
    const waiting = list.all.filter(({ status }) => status.kind === 'queued');
    const delayMs = 1000 * 2 ** Math.min(this.#failures, 4);
    const postponed = { error, retryAtMs: offline ? undefined : performance.now() + delayMs };
    this.loading = undefined;
    this.#failures = offline || !waiting.length ? 0 : this.#failures + 1;
    for (const transfer of waiting) {
      transfer.dispatch({ type: 'postpone', postponed });
      if (this.#failures > owners.optionsFor(transfer).retries) transfer.dispatch({ type: 'fail', error });
    }
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#requeue(), delayMs);
  }

  #requeue(): void {
    for (const transfer of this.#host.list.all) if (transfer.status.kind === 'queued') transfer.retry();
  }
}
