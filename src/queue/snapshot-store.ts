import type { ManagedTransfer } from '../transfer/managed-transfer.js';
import type { QueueObserver } from './dispatcher.js';
import type { Engine } from './engine.js';
import type { Row, Snapshot } from './snapshot.js';

/** A hidden tab and a server have no frames, so a timer stands in. */
const LONGEST_WAIT_MS = 100;

/** The previous object if it has the same content, and otherwise the next one, frozen. */
function reuse<Value extends object>(previous: Value | undefined, next: Value): Value {
  const keys = Object.keys(next) as (keyof Value)[];
  const same = previous && keys.length === Object.keys(previous).length;
  return same && keys.every((key) => next[key] === previous[key]) ? previous : Object.freeze(next);
}

/** Makes a queue's snapshots when they are read, and follows the queue only while somebody subscribes. */
export class SnapshotStore implements QueueObserver {
  #snapshot?: Snapshot;
  #version?: number;
  #timer?: ReturnType<typeof setTimeout>;
  #frame?: number;
  /** Each file's last row, and the status that it was made for. */
  readonly #rows = new WeakMap<ManagedTransfer, { row: Row; status: unknown }>();
  readonly #subscribers = new Set<() => void>();
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  get snapshot(): Snapshot {
    const { events, list, batch, dropZones } = this.#engine;
    const last = this.#snapshot;
    if (last && this.#version === events.version) return last;
    this.#version = events.version;
    const uploads = list.all.map((transfer) => this.#rowOf(transfer));
    const values = uploads.flatMap(({ value }) => value ?? []);
    return (this.#snapshot = reuse(last, {
      uploads: reuse(last?.uploads, uploads),
      progress: reuse(last?.progress, this.#engine.progress),
      counts: reuse(last?.counts, { ...batch.totals.counts }),
      value: reuse(last?.value, values),
      rejections: reuse(last?.rejections, [...events.rejections]),
      dragging: dropZones.size > 0,
    }));
  }

  subscribe(listener: (snapshot: Snapshot) => void): () => void {
    const { observers } = this.#engine.events;
    let told: Snapshot | undefined;
    const tell = (): unknown => told !== this.snapshot && listener((told = this.snapshot));
    this.#subscribers.add(tell);
    observers.add(this);
    tell();
    return () => {
      if (!this.#subscribers.delete(tell) || this.#subscribers.size) return;
      observers.delete(this);
      this.#stopWaiting();
    };
  }

  onEvent(): void {
    this.refresh();
  }

  onChange(): void {
    this.refresh();
  }

  refresh(): void {
    if (this.#timer) return;
    this.#timer = setTimeout(this.#tellAll, LONGEST_WAIT_MS);
    this.#frame = globalThis.requestAnimationFrame?.(this.#tellAll);
  }

  readonly #tellAll = (): void => {
    this.#stopWaiting();
    // Each in a microtask of its own, so that the error of one is reported and stops no other.
    for (const tell of this.#subscribers) queueMicrotask(() => this.#subscribers.has(tell) && tell());
  };

  #stopWaiting(): void {
    clearTimeout(this.#timer);
    if (this.#frame) cancelAnimationFrame(this.#frame);
    this.#timer = this.#frame = undefined;
  }

  #rowOf(upload: ManagedTransfer): Row {
    const { name, path, size, type, state, error, status } = upload;
    const { row: last, status: lastStatus } = this.#rows.get(upload) ?? {};
    // Most rows of a long list are at rest, and working out their figures would be the bulk of the work.
    const atRest = last && status === lastStatus && !upload.attempt;
    const sameFigures = atRest && last.size === size && last.progress.loaded === upload.bytes.loaded;
    const { value } = upload;
    if (sameFigures && last.path === path && last.type === type && last.error === error && last.value === value)
      return last;
    const progress = reuse(last?.progress, upload.progress);
    const row = reuse(last, { id: upload.id, name, path, size, type, state, progress, error, value, upload });
    this.#rows.set(upload, { row, status });
    return row;
  }
}
