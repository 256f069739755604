import type { LitElement, ReactiveController } from 'lit';
import type { QueueObserver } from '../../queue/dispatcher.js';
import type { Engine } from '../../queue/engine.js';
import type { Progress } from '../../transfer/progress.js';
import type { Transfer } from '../../transfer/transfer.js';
import { cancelSample, requestSample } from './sampler.js';

/** Just under half a second, so that every fourth beat of the queue's timer is sure to reach it. */
const DIGITS_MS = 450;
/** A list longer than this changes faster than anyone can read, and is drawn only when sampled. */
const SHORT_LIST = 20;

/** The coloured part of a bar. Its template tells it what to show. */
interface Fill extends HTMLElement {
  fraction: () => number;
  shown?: number;
}

/**
 * Decides when the host is drawn: bars get a new target at each sample, and digits change twice a second.
 * Between samples a CSS transition moves the bars every frame, off the main thread.
 */
export class PaintController implements ReactiveController, QueueObserver {
  #readings = new WeakMap<object, { progress: Progress; state: unknown }>();
  #readMs = 0;
  #stale = false;
  #rows = 0;
  #fills: Fill[] = [];
  readonly #host: LitElement;
  readonly #engine: () => Engine;

  constructor(host: LitElement, engine: () => Engine) {
    this.#host = host;
    this.#engine = engine;
    host.addController(this);
  }

  /** Whether a great many files were added since the last render. */
  get flooded(): boolean {
    return this.#engine().list.size > this.#rows + SHORT_LIST;
  }

  /** The figures to print. They hold still between samples, unless `state` has changed. */
  read(subject: Engine | Transfer, state: unknown): Progress {
    let reading = this.#readings.get(subject);
    if (!reading || reading.state !== state)
      this.#readings.set(subject, (reading = { progress: subject.progress, state }));
    return reading.progress;
  }

  /** Something other than a figure has changed. */
  onChange(): void {
    if (this.#host.isUpdatePending) return;
    this.#stale = true;
    if (this.#engine().list.size <= SHORT_LIST || !this.#running) this.#host.requestUpdate();
  }

  refresh(): void {
    if (!this.#running) this.#host.requestUpdate();
    else if (this.#host.isConnected) requestSample(this.#sample);
  }

  hostConnected(): void {
    this.#host.requestUpdate();
  }

  hostUpdate(): void {
    this.#stale = false;
    this.#rows = this.#engine().list.size;
    if (this.#running && !this.#digitsDue) return;
    this.#readMs = performance.now();
    this.#readings = new WeakMap();
  }

  hostUpdated(): void {
    this.#fills = [...this.#host.renderRoot.querySelectorAll<Fill>('.fill')];
    this.#aimFills();
    if (!this.#running) cancelSample(this.#sample);
  }

  hostDisconnected(): void {
    cancelSample(this.#sample);
  }

  get #running(): boolean {
    return this.#engine().busy;
  }

  get #digitsDue(): boolean {
    return performance.now() - this.#readMs >= DIGITS_MS;
  }

  readonly #sample = (): void => {
    if (this.#stale || this.#digitsDue) this.#host.requestUpdate();
    else this.#aimFills();
  };

  #aimFills(): void {
    for (const fill of this.#fills) {
      const fraction = fill.fraction();
      if (fraction !== fill.shown) fill.style.transform = `scaleX(${(fill.shown = fraction)})`;
    }
  }
}
