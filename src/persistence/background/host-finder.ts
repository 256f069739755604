import { JobHost, type RunnerFactory } from './job-host.js';
import { connectToWorker, hasLastingWorkers, startWorker, type HostLink } from './shared-worker.js';
import { warnOnce } from './warn-once.js';
import { defaultWorkerUrl } from './worker-url.js';

/** Finds a page's host: the worker where one can outlive the page, and elsewhere one in the page itself. */
export class HostFinder {
  readonly usesWorker = hasLastingWorkers();
  #worker?: Promise<HostLink | undefined>;
  #workerId?: string;
  #inPage?: JobHost;
  /** The workers that this page keeps alive, by their hosts. */
  readonly #kept = new Map<string, SharedWorker | undefined>();
  readonly #queue: string;
  readonly #createRunner: RunnerFactory;
  readonly #workerUrl: () => string | undefined;

  constructor(queue: string, createRunner: RunnerFactory, workerUrl: () => string | undefined) {
    this.#queue = queue;
    this.#createRunner = createRunner;
    this.#workerUrl = workerUrl;
    if (!this.usesWorker) addEventListener('beforeunload', () => this.#inPage?.noteLeaving());
  }

  /** Gives nothing if the worker cannot start. */
  forNewFile(): Promise<HostLink | undefined> {
    return this.usesWorker ? (this.#worker ??= this.#connect()) : this.#openInPage();
  }

  /** The jobs of a host that has gone must not be lost for want of a worker. */
  async forOrphans(): Promise<HostLink> {
    return (await this.forNewFile()) ?? this.#openInPage();
  }

  /** After a deploy, the worker that is sending has another URL than this page's, and would end without a page. */
  keepAlive(host: string, url: string): void {
    if (this.#kept.has(host)) return;
    try {
      this.#kept.set(host, startWorker(url));
    } catch {
      // This page's policy forbids it. If the worker ends, its jobs are adopted.
      this.#kept.set(host, undefined);
    }
  }

  noteGone(host: string): void {
    this.#kept.delete(host);
    if (host === this.#workerId) this.#worker = this.#workerId = undefined;
  }

  /** The page is leaving, and may be kept in the back-forward cache, where it must hold no job. */
  close(): void {
    this.#inPage?.close();
    this.#kept.clear();
    if (this.#workerId) this.noteGone(this.#workerId);
  }

  async #connect(): Promise<HostLink | undefined> {
    let url = this.#workerUrl();
    try {
      const link = await connectToWorker((url ??= defaultWorkerUrl()), this.#queue);
      this.#workerId = link.id;
      return link;
    } catch (error) {
      warnOnce(`the worker at ${url} did not start. ${(error as Error).message}`);
    }
  }

  async #openInPage(): Promise<HostLink> {
    if (this.#inPage?.closed !== false) this.#inPage = new JobHost(this.#queue, this.#createRunner);
    const host = this.#inPage;
    await host.ready;
    return host;
  }
}
