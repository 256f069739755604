import type { Progress } from '../transfer/progress.js';
import { isOutcome, type Transfer } from '../transfer/transfer.js';
import type { ResolvedOptions, TransferOptions } from '../transfer/transport.js';
import type { Driver } from './driver.js';
import { Engine } from './engine.js';
import type { Snapshot } from './snapshot.js';
import { SnapshotStore } from './snapshot-store.js';
import type { StateCounts } from './totals.js';

const engines = new WeakMap<Queue, Engine>();

/** The way in for the rest of the package. */
export function engineOf(queue: Queue): Engine {
  return engines.get(queue)!;
}

/** The queue of that name, which is made when it is first asked for. */
export function sharedQueue<Kind extends Queue>(queues: Map<string, Kind>, name: string, create: () => Kind): Kind {
  const queue = queues.get(name) ?? create();
  queues.set(name, queue);
  engineOf(queue).shared = true;
  return queue;
}

/** The list of transfers, its totals and its events. It knows no protocol and no view. */
export abstract class Queue extends EventTarget {
  readonly #engine: Engine;
  readonly #store: SnapshotStore;

  /** @internal */
  constructor(options: TransferOptions, createDriver: (engine: Engine) => Driver) {
    super();
    this.#engine = new Engine(this, options, createDriver);
    this.#store = new SnapshotStore(this.#engine);
    engines.set(this, this.#engine);
  }

  /** Every transfer in the list, in the order added. */
  get uploads(): readonly Transfer[] {
    return this.#engine.list.all;
  }

  /** The current batch as a whole. Current whenever it is read. */
  get progress(): Progress {
    return this.#engine.progress;
  }

  /** How many of the transfers that `progress` covers are in each state. */
  get counts(): StateCounts {
    return { ...this.#engine.batch.totals.counts };
  }

  /** Its state, for a view. It is frozen, and the same object until something changes. */
  get snapshot(): Snapshot {
    return this.#store.snapshot;
  }

  /** Calls the listener at once, and then at most once a frame, when the snapshot has changed. Returns the unsubscribe. */
  readonly subscribe = (listener: (snapshot: Snapshot) => void): (() => void) => this.#store.subscribe(listener);

  /** Whether `pause()` is in force. */
  get paused(): boolean {
    return this.#engine.paused;
  }

  /** Its own options, under those of the element whose destination it uses. */
  get options(): ResolvedOptions {
    const { owners } = this.#engine;
    return owners.optionsOf(owners.optionSourceOf(owners.main) ?? owners.main);
  }

  override addEventListener(...input: Parameters<EventTarget['addEventListener']>): void {
    this.#engine.events.hasListeners = true;
    super.addEventListener(...input);
  }

  /** Changes the given options and keeps the others. Requests that are running finish as they began. */
  configure(options: TransferOptions): void {
    this.#engine.reconfigure((owners) => owners.configureQueue(options));
  }

  /** Starts the files that `manual` held back. */
  start(): void {
    this.#engine.start();
  }

  /** Pauses every transfer, and those added or retried before `resume()`. */
  pause(): void {
    this.#engine.pause();
  }

  resume(): void {
    this.#engine.resume();
  }

  /** Cancels every unfinished transfer. */
  cancel(): void {
    for (const transfer of this.uploads) transfer.cancel();
    this.#engine.events.refresh();
  }

  /** Retries every failed transfer. */
  retry(): void {
    for (const transfer of this.#engine.list.all)
      if (transfer.state !== 'cancelled' && !transfer.attempt) transfer.retry();
  }

  /** Removes the finished transfers, and those that wait for `start()`. Work under way and existing files stay. */
  clear(): void {
    this.#engine.events.forgetRejections();
    for (const transfer of this.#engine.list.all) {
      if (!transfer.existing && (isOutcome(transfer.state) || transfer.status.kind === 'held')) transfer.remove();
    }
  }
}
