/** An estimate this far from the countdown, as a share of it, is news and not noise. */
const NEWS = 0.06;
const LONGEST_PULL_MS = 20_000;

/** Calms a jittery estimate of time left. It counts down by the clock, and is pulled towards the estimate. */
export class Countdown {
  #finishMs?: number;
  #updatedMs = 0;

  /** Seconds left, given the estimate of the moment. Reading changes nothing. */
  read(estimate: number | null, timeMs: number): number | null {
    if (estimate === null || this.#finishMs === undefined) return estimate;
    const counted = Math.max(0, this.#finishMs - timeMs) / 1000;
    const surprise = Math.abs(estimate - counted) / (NEWS * Math.min(estimate, counted));
    // The more time is left the gentler the pull, but it grows quickly with the size of the disagreement.
    const pullMs = Math.min(LONGEST_PULL_MS, estimate * 150) / (1 + surprise ** 2);
    return pullMs > 0 ? estimate + (counted - estimate) * Math.exp((this.#updatedMs - timeMs) / pullMs) : estimate;
  }

  update(estimate: number | null, timeMs: number): void {
    const seconds = this.read(estimate, timeMs);
    this.#finishMs = seconds === null ? undefined : timeMs + seconds * 1000;
    this.#updatedMs = timeMs;
  }
}
