const BEAT_MS = 125;
const MOST_PER_SECOND = 10;

/** The queue's one timer, which runs only while there is work. Unlike frames, it goes on in a hidden tab. */
export class Heartbeat {
  #timer?: ReturnType<typeof setInterval>;
  #recentMs: number[] = [];
  readonly #beat: () => void;

  constructor(beat: () => void) {
    this.#beat = beat;
  }

  keep(beating: boolean): void {
    if (beating) this.#timer ??= setInterval(this.#beat, BEAT_MS);
    else {
      clearInterval(this.#timer);
      this.#timer = undefined;
    }
  }

  /** Whether one more progress event fits into this second. If so, it is counted. */
  admit(): boolean {
    const nowMs = performance.now();
    this.#recentMs = this.#recentMs.filter((timeMs) => nowMs - timeMs <= 1000);
    return this.#recentMs.length < MOST_PER_SECOND && this.#recentMs.push(nowMs) > 0;
  }
}
