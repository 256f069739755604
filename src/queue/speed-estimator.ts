import { Countdown } from '../meter/countdown.js';
import { SpeedMeter } from '../meter/speed-meter.js';
import type { RunningAttempt } from '../transfer/attempt/running-attempt.js';
import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import type { Estimate } from '../transfer/progress.js';
import { isSmall, type Totals } from './totals.js';

/** The least time left that a file with bytes to send shows, in seconds. */
const MOMENT = 0.1;
const YOUNG_MS = 1500;
const HISTORY_STEP_MS = 500;
const HISTORY_LENGTH = 40;

/** What the estimator reads of its queue. */
interface Workload {
  readonly flow: 'sending' | 'receiving';
  readonly totals: Totals;
  readonly running: ReadonlyMap<ManagedTransfer, RunningAttempt>;
  concurrency(): number;
  /** The concurrency that small files will get. */
  reach(): number;
}

/** Speed and time left, of a queue and of each of its transfers. */
export class SpeedEstimator {
  readonly meter = new SpeedMeter();
  /** The speed of the last twenty seconds, oldest first. */
  history: number[] = [];
  #historyMs = 0;
  readonly #countdown = new Countdown();
  /** How long a small file keeps its slot, lately. */
  #requestMs = 0;
  /** The speed when large files last ran. Small ones alone do not fill the link. */
  #linkSpeed = 0;
  /** What compression has been given in this run, and what it made of that. */
  #compressed = { bytes: 0, wireBytes: 0 };
  readonly #queue: Workload;

  constructor(queue: Workload) {
    this.#queue = queue;
  }

  /** `undefined` while nothing runs. */
  get total(): Estimate | undefined {
    if (!this.#running.length) return;
    if (this.#stalled) return { speed: 0, eta: null, stalled: true };
    return {
      speed: this.meter.speed(),
      eta: this.#countdown.read(this.#estimate(), performance.now()),
      stalled: false,
    };
  }

  /** `undefined` if its state says it all. */
  of(transfer: ManagedTransfer): Estimate | undefined {
    const attempt = this.#queue.running.get(transfer);
    if (!attempt?.moving) {
      if (!attempt || transfer.state === 'preparing') return;
      return { speed: attempt.awaitsTurn ? null : 0, eta: null, stalled: attempt.stalled };
    }
    const total = this.total!;
    const share = this.#shares(total.speed).get(attempt) ?? 0;
    const own = attempt.countdown.read(
      this.#estimateOf(attempt, share * (this.meter.outlook() ?? 0)),
      performance.now(),
    );
    // A file speeds up as the others finish, and so cannot take longer than all of them together.
    const eta = own && Math.min(own, total.eta ?? own);
    return { speed: total.speed && total.speed * share, eta, stalled: false };
  }

  /** Moves the countdowns and the history on. Called by the queue's timer, never by a reader. */
  tick(): void {
    const nowMs = performance.now();
    const running = this.#running;
    const { total } = this;
    const speed = total ? total.speed : 0;
    if (speed && running.some(({ upload }) => !isSmall(upload))) this.#linkSpeed = speed;
    this.#countdown.update(speed ? this.#estimate() : null, nowMs);
    const shares = this.#shares(speed);
    const outlook = this.meter.outlook();
    for (const attempt of running) {
      attempt.countdown.update(this.#estimateOf(attempt, (shares.get(attempt) ?? 0) * (outlook ?? 0)), nowMs);
    }
    if (speed === null || nowMs - this.#historyMs < HISTORY_STEP_MS) return;
    this.#historyMs = nowMs;
    this.history = [...this.history, speed].slice(-HISTORY_LENGTH);
  }

  /** Nothing is running, so what comes next is a new run. */
  rest(): void {
    this.meter.reset();
    this.#compressed = { bytes: 0, wireBytes: 0 };
    this.#countdown.update(null, 0);
  }

  clearHistory(): void {
    this.history = [];
  }

  /** Learns how well this run's files compress. */
  noteCompression(bytes: number, wireBytes: number): void {
    this.#compressed.bytes += bytes;
    this.#compressed.wireBytes += wireBytes;
  }

  succeeded({ upload, startMs }: RunningAttempt): void {
    if (!isSmall(upload)) return;
    const tookMs = performance.now() - startMs;
    this.#requestMs += (tookMs - this.#requestMs) * (this.#requestMs ? 0.03 : 1);
  }

  get #running(): RunningAttempt[] {
    return [...this.#queue.running.values()].filter(({ upload }) => upload.state !== 'paused');
  }

  get #stalled(): boolean {
    const sending = this.#running.filter(({ upload }) => upload.state === this.#queue.flow);
    return sending.length > 0 && sending.every((attempt) => attempt.stalled);
  }

  /** Each moving file's part of the total speed. The newer a file, the less its own reports count against an even split. */
  #shares(totalSpeed: number | null): Map<RunningAttempt, number> {
    if (!totalSpeed) return new Map();
    const moving = this.#running.filter((other) => other.moving);
    const rough = moving.map(({ meter }) => meter.rough());
    const aged = rough.filter(([, spanMs]) => spanMs >= YOUNG_MS);
    const left = totalSpeed - aged.reduce((sum, [speed]) => sum + speed, 0);
    // A new file gets at least a little, since the others' speeds date from before it came.
    const even = Math.max(left, totalSpeed / moving.length / 4) / (moving.length - aged.length);
    const weights = rough.map(([speed, spanMs]) =>
      spanMs >= YOUNG_MS ? speed : even + ((speed - even) * spanMs) / YOUNG_MS,
    );
    const whole = weights.reduce((sum, weight) => sum + weight, 0);
    return new Map(moving.map((attempt, index) => [attempt, weights[index]! / whole || 0]));
  }

  #estimateOf(attempt: RunningAttempt, speed: number): number | null {
    const { upload, meter } = attempt;
    if (!speed || upload.size === null || (upload.state !== this.#queue.flow && !attempt.watched)) return null;
    const wireBytes = (upload.size - attempt.reached('crossed')) * (attempt.wireRatio ?? 1);
    return Math.max(MOMENT, (wireBytes + meter.leadBytes) / speed - meter.lagMs() / 1000);
  }

  /** What the files' remaining bytes will come to. Those not yet compressed are taken to be like the others. */
  #onTheWire(bytes: number, running: RunningAttempt[]): number {
    const mean = this.#compressed.wireBytes / this.#compressed.bytes || 1;
    return running.reduce(
      (sum, attempt) =>
        sum + (attempt.upload.size! - attempt.reached('crossed')) * ((attempt.wireRatio ?? mean) - mean),
      bytes * mean,
    );
  }

  /** Seconds until the batch is through: the time that the link needs, or that the requests need, if longer. */
  #estimate(): number | null {
    const { totals } = this.#queue;
    const { counts, large, small } = totals;
    const outlook = this.meter.outlook();
    if (!outlook || totals.total === null) return null;
    const running = this.#running;
    const crossed = running.reduce(
      (bytes, attempt) => bytes + attempt.reached('crossed') - attempt.upload.bytes.confirmed,
      0,
    );
    const largeOnlyLater = large.files && running.every(({ upload }) => isSmall(upload));
    const speed = largeOnlyLater ? Math.max(outlook, this.#linkSpeed) : outlook;
    const wireBytes = this.#onTheWire(large.bytes + small.bytes - crossed, running);
    const linkSeconds = (wireBytes + this.meter.leadBytes) / speed - this.meter.lagMs() / 1000;
    // Where files share requests, more run than there are slots.
    const slots = Math.max(this.#queue.concurrency(), running.length);
    const largeSlotSeconds = (Math.min(large.files, slots) * Math.min(wireBytes, large.bytes - crossed)) / speed;
    const smallSlots = running.some(({ upload }) => isSmall(upload)) ? slots : Math.max(slots, this.#queue.reach());
    const slotSeconds = small.files && largeSlotSeconds / slots + (small.files * this.#requestMs) / 1000 / smallSlots;
    const seconds = Math.max(linkSeconds, slotSeconds);
    // Once everything has crossed, the time left is the server's to take.
    const more = counts[this.#queue.flow] + counts.queued - totals.held + counts.preparing + counts.retrying > 0;
    return seconds > MOMENT ? seconds : more ? MOMENT : null;
  }
}
