import { attemptStrings } from '../locales/english/attempts.js';
import { addEnglish } from '../locales/translator.js';
import type { QueueResources } from '../transfer/attempt/queue-resources.js';
import { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import { defaults } from '../transfer/options/resolve.js';
import type { Owner } from '../transfer/owner.js';
import type { Progress } from '../transfer/progress.js';
import type { Batch } from './batch.js';
import type { Dispatcher } from './dispatcher.js';
import { PageGuards } from './guards/page-guards.js';
import { Heartbeat } from './heartbeat.js';
import type { Owners } from './owners.js';
import { Scheduler } from './scheduling/scheduler.js';
import type { Sender } from './sender.js';
import { SpeedEstimator } from './speed-estimator.js';
import type { TransferList } from './transfer-list.js';

addEnglish(attemptStrings);

/** What a runner needs of its queue. */
export interface RunnerHost {
  /** The state of a transfer whose bytes are moving. */
  readonly flow: 'sending' | 'receiving';
  readonly list: TransferList;
  readonly batch: Batch;
  readonly owners: Owners;
  readonly events: Dispatcher;
  readonly progress: Progress;
  /** Whether anybody can still start or resume the owner's files. */
  isReachable(owner: Owner): boolean;
  /** Asks for a call of `run()`, once the caller is through. */
  wake(): void;
}

/** The part of a queue that sends: the scheduler and its attempts, the estimator, the timer and the page's guards. */
export class Runner {
  readonly resources: QueueResources;
  readonly scheduler: Scheduler;
  readonly estimator: SpeedEstimator;
  readonly sender: Sender;
  readonly #host: RunnerHost;
  readonly #guards = new PageGuards();
  readonly #heartbeat = new Heartbeat(() => this.#beat());

  constructor(host: RunnerHost, createSender: (runner: Runner) => Sender) {
    const { owners, events, batch, flow } = (this.#host = host);
    const concurrency = (): number =>
      owners.linkLimit('concurrency') ?? this.scheduler.adaptive?.limit ?? defaults.concurrency;
    const reach = (): number => owners.linkLimit('concurrency') ?? this.scheduler.adaptive?.reach ?? 0;
    const { running, slots } = (this.scheduler = new Scheduler({
      sender: () => this.sender,
      concurrency,
      createAttempt: (transfer) => new RunningAttempt(transfer, owners.optionsFor(transfer), this.resources),
      started: (upload) => events.emit('start', { upload }),
      succeeded: (attempt) => this.estimator.succeeded(attempt),
      wake: () => host.wake(),
      refresh: () => events.refresh(),
    }));
    this.estimator = new SpeedEstimator({ flow, totals: batch.totals, running, concurrency, reach });
    this.resources = {
      flow,
      slots,
      meter: this.estimator.meter,
      maxSpeed: () => owners.linkLimit('maxSpeed'),
      turn: (signal) => this.scheduler.adaptive?.turn(signal),
      attemptCount: () => running.size,
      noteDelivery: (request, upload) => {
        batch.sentBytes += request.bytes;
        this.scheduler.adaptive?.delivered(request, upload);
      },
      noteCompression: (bytes, wireBytes) => this.estimator.noteCompression(bytes, wireBytes),
    };
    this.sender = createSender(this);
    for (const transfer of host.list.all) this.scheduler.follow(transfer);
  }

  /** Starts what may start, and brings the timer and the guards up to date. */
  run(): void {
    const host = this.#host;
    this.scheduler.fill();
    const busy = this.scheduler.running.size > 0;
    host.batch.keepTime(busy, performance.now());
    if (!busy) this.estimator.rest();
    this.#heartbeat.keep(busy || host.batch.totals.counts.retrying > 0);
    this.#guards.update(host.owners, (owner) => host.isReachable(owner));
  }

  /** Fires `progress`, unless this second has had its share. */
  reportProgress(): void {
    const host = this.#host;
    if (!this.#heartbeat.admit()) return;
    host.events.emit('progress', { progress: host.progress, uploads: [...this.scheduler.running.keys()] });
  }

  endBatch(): void {
    this.estimator.clearHistory();
    this.scheduler.adaptive?.rest();
  }

  #beat(): void {
    const { running, adaptive } = this.scheduler;
    for (const attempt of running.values()) attempt.tick();
    this.estimator.tick();
    adaptive?.tick();
    if (running.size) this.reportProgress();
    this.#host.events.refresh();
  }
}
