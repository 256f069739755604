import { randomId } from '../../platform/random-id.js';
import { Engine } from '../../queue/engine.js';
import type { Runner, RunnerHost } from '../../queue/runner.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { NO_BYTES } from '../../transfer/byte-counts.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { optionNames, resolveOptions } from '../../transfer/options/resolve.js';
import { isOutcome, type Transfer } from '../../transfer/transfer.js';
import { serverName } from '../identity.js';
import { COPY_LIMIT_BYTES, isWhole, writeCopy } from './file-copy.js';
import { HeaderSource } from './header-source.js';
import { holdLock } from './host-locks.js';
import { HostedJob, inDoubtError, LIFETIME_MS, type JobContext } from './hosted-job.js';
import { JOB_VERSION, type Job } from './job.js';
import { addJob, eraseJob, transferJobs } from './job-store.js';
import {
  Channel,
  type Command,
  type HostRequest,
  type JobSnapshot,
  type Limits,
  type Message,
  type Offer,
} from './messages.js';

/** How long after a navigation began a broken request is put down to it. */
const LEAVING_MS = 30_000;

/** Makes the runner of an upload queue, which lets the delegate ready each attempt. */
export type RunnerFactory = (
  host: RunnerHost,
  delegate: {
    loadPersistence(): Promise<{ attach(attempt: RunningAttempt): Promise<void> }>;
    totalSizeError(): undefined;
  },
) => Runner;

/** Sends jobs with a queue of its own, and tells all pages how they fare. It runs in the worker, or else in a page. */
export class JobHost {
  readonly id = randomId();
  /** Resolves once other pages can see that it is alive. */
  readonly ready: Promise<unknown>;
  readonly #lock = holdLock(this.id);
  readonly #engine: Engine;
  readonly #channel: Channel;
  readonly #context: JobContext;
  readonly #workerUrl?: string;
  readonly #jobs = new Map<string, HostedJob>();
  readonly #byTransfer = new WeakMap<Transfer, HostedJob>();
  readonly #changed = new Set<HostedJob>();
  #snapshotDue = false;
  #leavingSinceMs = -Infinity;
  #locked = false;
  #closed = false;

  constructor(queue: string, createRunner: RunnerFactory, workerUrl?: string) {
    const attach = (attempt: RunningAttempt): Promise<void> => this.#attach(attempt);
    const delegate = { loadPersistence: () => Promise.resolve({ attach }), totalSizeError: () => undefined };
    this.ready = this.#lock.then(() => (this.#locked = true));
    this.#workerUrl = workerUrl;
    this.#channel = new Channel(queue, (message) => this.#receive(message));
    this.#engine = new Engine(
      new EventTarget(),
      { persist: true, noUnloadWarning: true, noWakeLock: true },
      (engine) => ({
        direction: 'upload',
        hasDestination: () => true,
        loadRunner: () => Promise.resolve(),
        createRunner: () => createRunner(engine, delegate),
      }),
    );
    this.#context = {
      engine: this.#engine,
      headers: new HeaderSource((id) => this.#channel.post({ type: 'ask-headers', id })),
      isOpen: () => !this.#closed,
      changed: (hosted) => this.#publish([hosted]),
      erased: (hosted) => this.#remove(hosted),
      began: (hosted) => this.#resetNamesakes(hosted),
    };
    this.#engine.events.observers.add({
      onChange: (transfer) => this.#follow([transfer]),
      onEvent: (name, detail) => {
        if (name === 'state' && 'upload' in detail) this.#follow([detail.upload]);
        if (name === 'complete') this.#forgetTold();
      },
      refresh: () => this.#follow(this.#engine.runner?.readings.moving ?? []),
    });
  }

  get closed(): boolean {
    return this.#closed;
  }

  handle(request: HostRequest): void {
    if (this.#closed) return;
    if (request.type === 'accept') void this.#accept(request.offer);
    // The next page that opens asks again.
    else this.#adopt(request.from).catch(() => {});
  }

  /** Its page has begun to navigate away. */
  noteLeaving(): void {
    this.#leavingSinceMs = performance.now();
  }

  /** Stops sending, and leaves its jobs in storage for the next host. */
  close(): void {
    this.#closed = true;
    this.#channel.close();
    for (const { transfer } of this.#jobs.values()) transfer.dispatch({ type: 'pause', request: 'abort' });
    this.#jobs.clear();
    this.#lock.then((release) => release()).catch(() => {});
  }

  async #accept({ job, file, headers }: Offer): Promise<void> {
    const { id } = job;
    const refuse = (reason?: string): void => this.#channel.post({ type: 'refused', id, reason });
    if (!isUnderstood(job)) return refuse('the worker is of another release');
    const hosted = new HostedJob(job, this.#context, file);
    const others = [...this.#jobs.values()];
    const earlier = others.find((other) => other.lacksFile && isSameFile(other, hosted));
    // An unverified checkpoint must never be stored beside a copy, with which the next host would trust it.
    const inherits = earlier && hosted.inherit(earlier.job);
    const copiedBytes = others.reduce((sum, { job: { copy, facts } }) => sum + (copy ? facts.size : 0), file.size);
    const copies = !inherits && copiedBytes <= COPY_LIMIT_BYTES;
    const inPage = !this.#workerUrl;
    if (inPage && !copies) return refuse();

    const expiresAt = Date.now() + LIFETIME_MS;
    Object.assign(job, { host: this.id, expiresAt, copy: copies ? 'partial' : undefined, draft: inPage });
    this.#register(hosted);
    this.#context.headers.answer(job.facts, headers);
    const stands = (): boolean => this.#jobs.get(id) === hosted;
    try {
      // A blob that the page has made may still be on its way out of that page, and a read waits for it.
      if (!(await isWhole(file, job.facts.size))) throw new Error('the file cannot be read');
      if (stands()) await addJob(job);
      if (inPage && !(await writeCopy(id, file))) throw new Error('its copy was deleted');
      if (!inPage && copies) writeCopy(id, file).catch(() => hosted.dropCopy());
    } catch (error) {
      if (!stands()) return;
      this.#jobs.delete(id);
      await eraseJob(id).catch(() => {});
      return refuse((error as Error).message);
    }
    if (!stands()) return;
    // Otherwise its removal would delete from the server what the new job is to continue.
    if (inherits) earlier.transfer.save(undefined);
    if (earlier) this.#remove(earlier);
    this.#setLimits(job.options);
    this.#engine.admit(hosted.transfer);
  }

  async #adopt(from: string): Promise<void> {
    const jobs = await transferJobs(from, this.id, isUnderstood);
    if (this.#closed) return;
    const adopted = jobs.map((job) => this.#register(new HostedJob(job, this.#context)));
    const transfers = adopted.map(({ transfer }) => transfer);
    const unfinished = jobs.findLast(({ outcome }) => !outcome);
    if (unfinished) this.#setLimits(unfinished.options);
    this.#engine.prepend(transfers.filter(({ state }) => isOutcome(state)));
    for (const transfer of transfers) if (!isOutcome(transfer.state)) this.#engine.admit(transfer);
    this.#forgetTold();
  }

  #register(hosted: HostedJob): HostedJob {
    this.#jobs.set(hosted.job.id, hosted);
    this.#byTransfer.set(hosted.transfer, hosted);
    return hosted;
  }

  async #attach(attempt: RunningAttempt): Promise<void> {
    const hosted = this.#byTransfer.get(attempt.upload)!;
    // Firefox breaks a page's requests when a navigation begins, and the page lives on long enough to try again.
    if (hosted.mayBeStored && performance.now() - this.#leavingSinceMs < LEAVING_MS) throw inDoubtError();
    await hosted.attach(attempt);
  }

  #receive(message: Message): void {
    const hosted = 'id' in message ? this.#jobs.get(message.id) : undefined;
    if (message.type === 'hello') {
      this.#context.headers.expectAnswers();
      this.#publish(this.#jobs.values());
    }
    if (message.type === 'limits') this.#setLimits(message.limits);
    if (message.type === 'sign-out') {
      for (const job of this.#jobs.values()) this.#remove(job);
      this.close();
    }
    if (!hosted) return;
    if (message.type === 'command') this.#obey(hosted, message.command);
    if (message.type === 'tokens') hosted.renewTokens(message.headers, message.field);
    if (message.type === 'headers') this.#context.headers.answer(hosted.job.facts, message.headers, message.error);
  }

  #obey(hosted: HostedJob, command: Command): void {
    if (command === 'remove') return this.#remove(hosted);
    if (command === 'told') {
      hosted.job.told = Boolean(hosted.job.outcome);
      return this.#forgetTold();
    }
    hosted.transfer[command]();
    this.#follow([hosted.transfer]);
  }

  #setLimits({ concurrency, maxSpeed }: Limits): void {
    this.#engine.reconfigure((owners) => owners.configureQueue({ concurrency, maxSpeed }));
  }

  /** Cancels a job if it is unfinished, and deletes all that is kept of it. */
  #remove(hosted: HostedJob): void {
    const { job, transfer } = hosted;
    if (!this.#jobs.delete(job.id)) return;
    const last = this.#engine.list.has(transfer) ? hosted.snapshot : undefined;
    eraseJob(job.id).catch(() => {});
    transfer.remove();
    if (last) this.#post([last.state === 'done' ? last : { ...last, state: 'cancelled' }]);
  }

  /** Finished files stay until the batch is over, so that the totals on the next page go on from those on this. */
  #forgetTold(): void {
    if (this.#engine.batch.totals.inProgress) return;
    for (const { job, transfer } of this.#jobs.values()) {
      if (!job.told || transfer.state !== 'done') continue;
      this.#jobs.delete(job.id);
      eraseJob(job.id).catch(() => {});
      transfer.remove();
    }
  }

  /** Where the server knows uploads by name alone, a file takes the place of what was sent of its namesakes. */
  #resetNamesakes(hosted: HostedJob): void {
    const nameOf = ({ name, saved }: ManagedTransfer): string | undefined => serverName(name, saved?.checkpoint);
    const name = nameOf(hosted.transfer);
    for (const other of name ? this.#jobs.values() : []) {
      if (other === hosted || nameOf(other.transfer) !== name) continue;
      other.transfer.save(undefined);
      other.transfer.count(NO_BYTES);
      this.#follow([other.transfer]);
    }
  }

  #isListed(hosted?: HostedJob): hosted is HostedJob {
    return Boolean(hosted && this.#jobs.has(hosted.job.id) && this.#engine.list.has(hosted.transfer));
  }

  #follow(transfers: readonly Transfer[]): void {
    const jobs = transfers.map((transfer) => this.#byTransfer.get(transfer)).filter((job) => this.#isListed(job));
    if (!this.#closed) for (const hosted of jobs) hosted.follow();
    this.#publish(jobs);
  }

  #publish(jobs: Iterable<HostedJob>): void {
    for (const hosted of jobs) this.#changed.add(hosted);
    if (this.#snapshotDue) return;
    this.#snapshotDue = true;
    queueMicrotask(() => {
      const changed = [...this.#changed].filter((hosted) => this.#isListed(hosted));
      this.#snapshotDue = false;
      this.#changed.clear();
      this.#post(changed.filter(({ awaitsStorage }) => !awaitsStorage).map(({ snapshot }) => snapshot));
    });
  }

  #post(jobs: JobSnapshot[]): void {
    // A page that heard of this host before it has its lock would take it for dead.
    if (!this.#locked) return;
    const { total, history = [] } = this.#engine.runner?.readings ?? {};
    this.#channel.post({ type: 'snapshot', host: this.id, workerUrl: this.#workerUrl, jobs, total, history });
  }
}

/** A job of a newer release may have an option that this one would pass over. */
function isUnderstood({ version, options }: Job): boolean {
  const known = Object.keys(options).every((name) => (optionNames as string[]).includes(name));
  return version === JOB_VERSION && known && !resolveOptions(options).problem;
}

function isSameFile(first: HostedJob, second: HostedJob): boolean {
  const [a, b] = [first.job.facts, second.job.facts];
  return a.path === b.path && a.size === b.size && first.destination === second.destination;
}
