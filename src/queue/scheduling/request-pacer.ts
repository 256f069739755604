/** The rate is measured over this many accepted requests. */
const SAMPLE = 3;
/** After this many more without a refusal, the refusals came by chance. */
const BY_CHANCE = 20;
/** A server that has accepted nothing for this long is down, and no pace will help. */
const DOWN_MS = 8000;
/** What a refusal and a success each make of the gap. They balance at one refusal in about thirty requests. */
const WIDEN = 1.15;
const NARROW = 0.995;
/** The gap stays within this factor of the measured one. Refusals that no pace prevents must not slow a queue without end. */
const REACH = 2;

type Phase =
  | { name: 'unpaced' }
  | { name: 'measuring'; sinceMs: number; accepted: number }
  | { name: 'pacing'; measuredMs: number; gapMs: number };

/**
 * Learns a server's limit on the rate of requests, and spaces them to fit it.
 *
 * A server that refuses what is too much lets through just its rate. So a refusal starts a measurement of that, and requests
 * are then kept that far apart. Successes narrow the gap and refusals widen it. It has no clock.
 */
export class RequestPacer {
  #phase: Phase = { name: 'unpaced' };
  #acceptedMs = -Infinity;
  /** When the next request may start. */
  #nextMs = 0;

  get active(): boolean {
    return this.#phase.name !== 'unpaced';
  }

  /** Starts a request if it may, and returns 0. Otherwise returns how long to wait before asking again. */
  admit(timeMs: number): number {
    if (timeMs < this.#nextMs) return this.#nextMs - timeMs;
    if (this.#phase.name === 'pacing') this.#nextMs = timeMs + this.#phase.gapMs;
    return 0;
  }

  accepted(timeMs: number): void {
    const phase = this.#phase;
    this.#acceptedMs = timeMs;
    const isOver =
      (phase.name === 'measuring' && ++phase.accepted > BY_CHANCE) ||
      (phase.name === 'pacing' && (phase.gapMs *= NARROW) < phase.measuredMs / REACH ** 2);
    if (isOver) this.#phase = { name: 'unpaced' };
  }

  refused(timeMs: number): void {
    const phase = this.#phase;
    const refusingMs = timeMs - this.#acceptedMs;
    if (refusingMs > Math.max(DOWN_MS, phase.name === 'pacing' ? REACH ** 2 * phase.gapMs : 0)) {
      this.#phase = { name: 'unpaced' };
    } else if (phase.name === 'unpaced') {
      this.#phase = { name: 'measuring', sinceMs: timeMs, accepted: 0 };
    } else if (phase.name === 'pacing') {
      phase.gapMs = Math.min(REACH * phase.measuredMs, WIDEN * phase.gapMs);
    } else if (phase.accepted >= SAMPLE) {
      const gapMs = (timeMs - phase.sinceMs) / phase.accepted;
      this.#phase = { name: 'pacing', measuredMs: gapMs, gapMs };
    } else {
      // Each wait is as long as all before it, so that the measurement costs few refusals.
      this.#nextMs = timeMs + refusingMs;
    }
  }
}
