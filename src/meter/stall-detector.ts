/** The silence that is a stall on a link whose reports come often. */
const PATIENCE_MS = 2500;
export const LONGEST_PATIENCE_MS = 30_000;
/** A slow link reports in lumps, seconds apart. One lump may go missing, and the next be a little late. */
const GAPS_OF_PATIENCE = 2.2;
/** What is left of the longest gap after each further report. */
const GAP_FADE = 0.9;

/** Tells a stall from the ordinary silence between reports, by learning their rhythm. */
export class StallDetector {
  /** When any source last reported. */
  newestMs?: number;
  /** The longest recent gap between two reports of one source. */
  #gapMs = 0;

  get patienceMs(): number {
    return Math.min(LONGEST_PATIENCE_MS, Math.max(PATIENCE_MS, GAPS_OF_PATIENCE * this.#gapMs));
  }

  /** Notes a report, and the time since its source's previous one. */
  note(timeMs: number, gapMs: number): void {
    this.#gapMs = Math.max(gapMs, GAP_FADE * this.#gapMs);
    this.newestMs = Math.max(this.newestMs ?? timeMs, timeMs);
  }
}
