import { after } from '../../queue/scheduling/waits.js';
import { TransferError } from '../../transfer/errors.js';
import type { HeaderValues } from '../../transfer/options/values.js';
import { reviveError, type ErrorFacts, type JobFacts } from './job.js';

/** How long a request waits for a page to give its headers. */
const PATIENCE_MS = 5000;

/** Keeps the values of the headers that are not stored, in a host's memory, and asks the open pages for them. */
export class HeaderSource {
  readonly #known = new WeakMap<JobFacts, HeaderValues>();
  readonly #waiting = new Map<JobFacts, { answered: Promise<unknown>; settle: (error?: ErrorFacts) => void }>();
  /** Nobody answered last time, so a request that has earlier values does not wait. */
  #alone = false;
  readonly #ask: (id: string) => void;

  constructor(ask: (id: string) => void) {
    this.#ask = ask;
  }

  /** A page has opened, and may have an answer. */
  expectAnswers(): void {
    this.#alone = false;
  }

  answer(facts: JobFacts, headers?: HeaderValues, error?: ErrorFacts): void {
    this.#alone = false;
    if (headers) this.#known.set(facts, headers);
    this.#waiting.get(facts)?.settle(error);
  }

  /** The values for one request. It throws if there are none, since no request may go without them. */
  async get(facts: JobFacts, { fresh }: { fresh: boolean }): Promise<HeaderValues> {
    if (!this.#known.has(facts) || (fresh && facts.asksForHeaders)) {
      this.#ask(facts.id);
      if (!this.#known.has(facts) || !this.#alone) await this.#nextAnswer(facts);
    }
    const headers = this.#known.get(facts);
    if (!headers) throw new TransferError('config', 'errorNeedsPage');
    return headers;
  }

  #nextAnswer(facts: JobFacts): Promise<unknown> {
    const earlier = this.#waiting.get(facts);
    if (earlier) return earlier.answered;
    let settle!: (error?: ErrorFacts) => void;
    const stopTimer = after(PATIENCE_MS, () => {
      this.#alone = true;
      settle();
    });
    const answered = new Promise<void>((resolve, reject) => {
      settle = (error) => {
        stopTimer();
        this.#waiting.delete(facts);
        if (error) reject(reviveError(error));
        else resolve();
      };
    });
    this.#waiting.set(facts, { answered, settle });
    return answered;
  }
}
