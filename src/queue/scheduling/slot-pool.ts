import type { Slots } from '../../transfer/attempt/queue-resources.js';

/** Past this many attempts that wait for the application, starting more would only pile up its work. */
const MOST_LENDERS = 16;

/** Counts the requests in flight against `concurrency`. */
export class SlotPool implements Slots {
  readonly #held = new Map<object, number>();
  readonly #lenders = new Set<object>();
  /** Holders that need a slot to go on. They come before files that have not started. */
  readonly #waiting = new Map<object, () => void>();
  #used = 0;

  constructor(
    private readonly queue: {
      limit(): number;
      hasPendingFiles(): boolean;
      slotFreed(): void;
    },
  ) {}

  get used(): number {
    return this.#used;
  }

  get hasFree(): boolean {
    return this.#used < this.queue.limit();
  }

  get hasSpare(): boolean {
    return !this.queue.hasPendingFiles() && !this.#waiting.size && this.hasFree;
  }

  join(holder: object, count: number): void {
    this.#held.set(holder, 0);
    this.hold(holder, count);
  }

  release(holder: object): void {
    this.hold(holder, 0);
    this.#held.delete(holder);
    this.#lenders.delete(holder);
    this.#waiting.delete(holder);
  }

  hold(holder: object, count: number): void {
    const before = this.#held.get(holder);
    if (before === undefined) return;
    this.#held.set(holder, count);
    this.#used += count - before;
    if (count) this.#lenders.delete(holder);
    if (count < before) this.queue.slotFreed();
  }

  lend(holder: object): void {
    if (!this.#held.get(holder) || this.#lenders.size >= MOST_LENDERS) return;
    this.#lenders.add(holder);
    this.hold(holder, 0);
  }

  acquire(holder: object): Promise<void> | undefined {
    if (this.#held.get(holder) !== 0) return;
    return new Promise((resolve) => {
      const earlier = this.#waiting.get(holder);
      this.#waiting.set(holder, () => resolve(earlier?.()));
      this.queue.slotFreed();
    });
  }

  serveWaiting(): void {
    for (const [holder, resume] of this.#waiting) {
      if (!this.hasFree) return;
      this.#waiting.delete(holder);
      this.hold(holder, 1);
      resume();
    }
  }
}
