import { backgroundStrings } from '../../locales/english/background.js';
import { bodyStrings } from '../../locales/english/bodies.js';
import { addEnglish } from '../../locales/translator.js';
import type { Engine } from '../../queue/engine.js';
import type { Runner } from '../../queue/runner.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { networkError, toTransferError } from '../../transfer/errors.js';
import { attributeName } from '../../transfer/options/resolve.js';
import { COPY_LIMIT_BYTES } from './file-copy.js';
import { HostFinder } from './host-finder.js';
import { whenGone } from './host-locks.js';
import { describeError } from './job.js';
import type { RunnerFactory } from './job-host.js';
import { JobRows } from './job-rows.js';
import { readJobs } from './job-store.js';
import { limitsOf, makeOffer } from './make-offer.js';
import { Channel, type HostSnapshot, type Message } from './messages.js';
import type { Mirror } from './mirror.js';
import { optionsOnRoute } from './option-routes.js';
import { lendHeaders } from './page-credentials.js';
import { warnOnce } from './warn-once.js';

// A host's errors come as keys, and may be of code that this page has not loaded.
addEnglish({ ...backgroundStrings, ...bodyStrings });

/** Gives nothing where `background` cannot work. */
export async function openBackground(
  engine: Engine,
  queue: string,
  createRunner: RunnerFactory,
): Promise<Background | undefined> {
  if (!queue) return void warnOnce('it has no "queue".');
  if (!globalThis.document || !navigator.locks) return void warnOnce('it needs a page on HTTPS or localhost.');
  return new Background(engine, await engine.runnerLoader.load(), queue, createRunner);
}

/** A page's side of `background`: it hands files to a host, shows the jobs of all hosts, and replaces one that has gone. */
export class Background {
  readonly #engine: Engine;
  readonly #queue: string;
  readonly #rows: JobRows;
  readonly #hosts: HostFinder;
  readonly #watched = new Set<string>();
  readonly #gone = new Set<string>();
  /** The rows that this page has retried because it has their headers. */
  readonly #helped = new WeakSet<Mirror>();
  #channel?: Channel;
  #connection?: AbortController;
  /** The end of the line of snapshots and recoveries, which must take effect in order. */
  #lastTurn: Promise<unknown> = Promise.resolve();
  #limits: string;

  constructor(engine: Engine, runner: Runner, queue: string, createRunner: RunnerFactory) {
    this.#engine = engine;
    this.#queue = queue;
    this.#rows = new JobRows(engine, runner, (message) => this.#channel?.post(message));
    this.#hosts = new HostFinder(queue, createRunner, () => this.#workerUrl);
    this.#limits = JSON.stringify(limitsOf(engine.owners));
    addEventListener('pagehide', () => this.#disconnect());
    addEventListener('pageshow', ({ persisted }) => persisted && this.#connect());
    this.#connect();
  }

  /** Follows a change of options. */
  sync(): void {
    const limits = limitsOf(this.#engine.owners);
    const changed = JSON.stringify(limits) !== this.#limits;
    this.#limits = JSON.stringify(limits);
    if (changed && this.#engine.batch.totals.inProgress) this.#channel?.post({ type: 'limits', limits });
    if (this.#engine.batch.totals.counts.failed) for (const mirror of this.#rows.all) this.#help(mirror);
  }

  /** Offers a file to the host. If that takes it, the attempt is over. Otherwise the page sends the file itself. */
  async handOver(attempt: RunningAttempt): Promise<void> {
    const { upload, options, signal } = attempt;
    // After a pause, the offer of the attempt before may still stand.
    const earlier = this.#rows.answerFor(upload);
    if (earlier) return earlier;
    const [code] = Object.keys(optionsOnRoute(options, 'stays'));
    if (code) return warnOnce(`"${attributeName(code)}" is code that only this page has.`);
    if (!this.#hosts.usesWorker && upload.size! > COPY_LIMIT_BYTES) return;
    attempt.prepare();
    const host = await this.#hosts.forNewFile().catch((error: Error) => warnOnce(error.message));
    if (!host) return;
    this.#watch(host.id);
    const offer = await makeOffer(attempt, this.#engine.owners, this.#queue);
    signal.throwIfAborted();
    // The retry policy brings the file back, to the next host.
    if (this.#gone.has(host.id)) throw networkError();
    this.#rows.expect(upload, offer.job.facts, host.id);
    host.handle({ type: 'accept', offer });
    await this.#rows.answerFor(upload);
  }

  get #workerUrl(): string | undefined {
    const { owners } = this.#engine;
    const values = owners.all.map((owner) => owners.optionsOf(owner).background);
    // Server templates write a true attribute as "true".
    return values.find((value): value is string => typeof value === 'string' && value !== 'true');
  }

  #connect(): void {
    if (this.#channel) return;
    this.#connection = new AbortController();
    this.#channel = new Channel(this.#queue, (message) => this.#receive(message));
    this.#channel.post({ type: 'hello' });
    // A page that comes back from the back-forward cache has missed what became of its rows.
    const sleepers = new Set(this.#rows.all);
    this.#recover((mirror) => sleepers.has(mirror));
  }

  #disconnect(): void {
    this.#connection?.abort();
    this.#channel?.close();
    this.#channel = this.#connection = undefined;
    this.#watched.clear();
    this.#hosts.close();
  }

  #inTurn(work: () => Promise<void>): void {
    this.#lastTurn = this.#lastTurn.then(() => this.#channel && work()).catch(reportError);
  }

  #receive(message: Message): void {
    const mirror = 'id' in message ? this.#rows.get(message.id) : undefined;
    if (message.type === 'snapshot') this.#inTurn(() => this.#show(message));
    if (message.type === 'sign-out') this.#inTurn(() => Promise.resolve(this.#removeAll()));
    // The snapshot that brings the row may still be waiting for its turn.
    if (message.type === 'ask-headers') void this.#lastTurn.then(() => this.#lend(this.#rows.get(message.id)));
    if (message.type === 'refused' && mirror) {
      if (message.reason) warnOnce(`the file was not taken: ${message.reason}`);
      this.#rows.lose(mirror);
    }
  }

  async #show(snapshot: HostSnapshot): Promise<void> {
    const { host, workerUrl, jobs } = snapshot;
    this.#watch(host);
    if (workerUrl && jobs.length && this.#hosts.usesWorker) this.#hosts.keepAlive(host, workerUrl);
    await this.#rows.show(snapshot);
    if (this.#gone.has(host)) this.#rows.readings.hosts.delete(host);
    for (const { facts } of jobs) this.#help(this.#rows.get(facts.id));
  }

  #watch(host: string): void {
    if (this.#watched.has(host) || !this.#connection) return;
    this.#watched.add(host);
    const noteGone = (): void => {
      this.#gone.add(host);
      this.#hosts.noteGone(host);
      this.#recover((mirror) => this.#gone.has(mirror.host));
    };
    whenGone(host, this.#connection.signal).then(noteGone, () => {});
  }

  /** Finds a new host for the jobs of those that have gone. Of the rows in doubt, those without a job are let go. */
  #recover(isInDoubt: (mirror: Mirror) => boolean): void {
    this.#inTurn(async () => {
      const jobs = await readJobs(this.#queue).catch(() => []);
      const kept = new Set(jobs.filter(({ draft }) => !draft).map(({ id }) => id));
      for (const host of this.#gone) this.#rows.readings.hosts.delete(host);
      for (const mirror of this.#rows.all) {
        if (isInDoubt(mirror) && !kept.has(mirror.facts.id) && mirror.row.state !== 'done') this.#rows.lose(mirror);
      }
      this.#engine.events.refresh();
      for (const from of new Set(jobs.map(({ host }) => host))) {
        if (this.#gone.has(from)) this.#adopt(from).catch(reportError);
        else this.#watch(from);
      }
    });
  }

  async #adopt(from: string): Promise<void> {
    const host = await this.#hosts.forOrphans();
    this.#watch(host.id);
    host.handle({ type: 'adopt', from });
  }

  /** Answers a host that asks for a job's headers, if this page has them. Resolves with whether it did. */
  async #lend(mirror?: Mirror): Promise<boolean> {
    if (!mirror) return false;
    const { id } = mirror.facts;
    try {
      const headers = await lendHeaders(this.#engine.owners, mirror.row, mirror.facts);
      if (headers) this.#channel?.post({ type: 'headers', id, headers });
      return Boolean(headers);
    } catch (thrown) {
      this.#channel?.post({ type: 'headers', id, error: describeError(toTransferError(thrown, '"headers"')) });
      return false;
    }
  }

  /** A job that stopped for want of its headers goes on by itself on a page that has them. */
  #help(mirror?: Mirror): void {
    if (mirror?.row.error?.key !== 'errorNeedsPage' || this.#helped.has(mirror)) return;
    this.#helped.add(mirror);
    void this.#lend(mirror).then((lent) => (lent ? mirror.row.retry() : this.#helped.delete(mirror)));
  }

  #removeAll(): void {
    const { list, owners } = this.#engine;
    for (const row of list.all) if (row.remote ?? (owners.optionsFor(row).background && !row.existing)) row.remove();
  }
}
