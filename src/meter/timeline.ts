const BUCKET_MS = 50;
const BUCKETS = 400;

/** How many bytes moved when, over the last 20 seconds, in constant memory. */
export class Timeline {
  #buckets = new Map<number, number>();

  /** Records bytes that moved evenly between two times. */
  spread(bytes: number, fromMs: number, toMs: number): void {
    const buckets = this.#buckets;
    const last = Math.floor(toMs / BUCKET_MS);
    const oldest = last - BUCKETS;
    for (let index = Math.max(oldest, Math.floor(fromMs / BUCKET_MS)); index <= last; index++) {
      const overlapMs = Math.min(toMs, (index + 1) * BUCKET_MS) - Math.max(fromMs, index * BUCKET_MS);
      const share = toMs > fromMs ? overlapMs / (toMs - fromMs) : 1;
      buckets.set(index, (buckets.get(index) ?? 0) + bytes * share);
    }
    if (buckets.size > 2 * BUCKETS) {
      for (const index of buckets.keys()) if (index < oldest) buckets.delete(index);
    }
  }

  /** Mean bytes per second between two times. The bucket that holds `toMs` is still filling, and is left out. */
  rate(fromMs: number, toMs: number): number {
    const first = Math.floor(fromMs / BUCKET_MS);
    const count = Math.floor(toMs / BUCKET_MS) - first;
    let bytes = 0;
    for (let index = 0; index < count; index++) bytes += this.#buckets.get(first + index) ?? 0;
    // The vanishing share of a spread is no speed, and time left would divide by it.
    return count > 0 && bytes > 1e-6 ? (bytes * 1000) / (count * BUCKET_MS) : 0;
  }

  clear(): void {
    this.#buckets.clear();
  }
}
