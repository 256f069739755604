import type { LitElement, ReactiveController } from 'lit';
import type { Progress } from '../queue/progress.js';
import type { Queue } from '../queue/queue.js';
import type { Transfer } from '../queue/transfer.js';
import { keepSampling } from './sampler.js';

const DIGITS_MS = 500;
/** A long list changes state faster than anyone can read, and is drawn at most this often. */
const BUSY_RENDER_MS = 100;
const SHORT_LIST = 20;
/** A bar closes about two thirds of its distance to the truth in this time, and never runs ahead of it. */
const GLIDE_MS = 250;

/** The coloured part of a bar. Its template tells it what to show. */
interface Fill extends HTMLElement {
  fraction: () => number;
  shown?: number;
}

/** Decides when the host is drawn: bars every frame, digits twice a second, and nothing while nothing moves. */
export class PaintController implements ReactiveController {
  #readings = new WeakMap<object, { progress: Progress; state: unknown }>();
  #readMs = 0;
  #renderedMs = 0;
  #frameMs = 0;
  #stale = false;
  #fills: Fill[] = [];
  readonly #host: LitElement;
  readonly #queue: () => Queue;

  constructor(host: LitElement, queue: () => Queue) {
    this.#host = host;
    this.#queue = queue;
    host.addController(this);
  }

  /** Whether bars are being moved frame by frame. */
  get moving(): boolean {
    const { preparing, sending, receiving } = this.#queue().batch.counts;
    return this.#host.isConnected && preparing + sending + receiving > 0;
  }

  /** The figures to print. They hold still between samples, unless `state` has changed. */
  read(subject: Queue | Transfer, state: unknown): Progress {
    let reading = this.#readings.get(subject);
    if (!reading || reading.state !== state)
      this.#readings.set(subject, (reading = { progress: subject.progress, state }));
    return reading.progress;
  }

  /** Something other than a figure has changed. */
  changed(): void {
    this.#stale = true;
    const queue = this.#queue();
    if (queue.occupied <= SHORT_LIST || !queue.runner.running.size) this.#host.requestUpdate();
    else this.sample();
  }

  /** Draws the host if that is due. Called on frames, and by the queue's timer when frames do not come. */
  sample(): void {
    const nowMs = performance.now();
    if (nowMs - this.#readMs >= DIGITS_MS || (this.#stale && nowMs - this.#renderedMs >= BUSY_RENDER_MS)) {
      this.#host.requestUpdate();
    }
  }

  hostConnected(): void {
    this.#host.requestUpdate();
  }

  hostUpdate(): void {
    this.#stale = false;
    this.#renderedMs = performance.now();
    if (this.#renderedMs - this.#readMs < DIGITS_MS && this.#queue().runner.running.size) return;
    this.#readMs = this.#renderedMs;
    this.#readings = new WeakMap();
  }

  hostUpdated(): void {
    const { moving } = this;
    this.#fills = [...this.#host.renderRoot.querySelectorAll<Fill>('.fill')];
    this.#moveFills(moving && this.#renderedMs - this.#frameMs < DIGITS_MS ? 0 : 1);
    keepSampling(this.#onFrame, moving);
  }

  hostDisconnected(): void {
    keepSampling(this.#onFrame, false);
  }

  readonly #onFrame = (timeMs: number): void => {
    this.#moveFills(1 - Math.exp((this.#frameMs - timeMs) / GLIDE_MS));
    this.#frameMs = timeMs;
    this.sample();
  };

  /** Moves each fill the given share of the way to its target. */
  #moveFills(share: number): void {
    for (const fill of this.#fills) {
      const target = fill.fraction();
      const { shown = target } = fill;
      const next = target - shown < 0.001 ? target : shown + (target - shown) * share;
      if (next !== fill.shown) fill.style.transform = `scaleX(${(fill.shown = next)})`;
    }
  }
}
