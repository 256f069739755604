import type { Arrivals, ServerRecord } from '../run.js';

const RESOLUTION_MS = 20;

function append(arrivals: Arrivals, time: number, bytes: number): void {
  const [lastTime = 0, lastTotal = 0] = arrivals.at(-1) ?? [];
  // The first point stays, since it says when the flow began.
  if (arrivals.length > 1 && Math.floor(time / RESOLUTION_MS) === Math.floor(lastTime / RESOLUTION_MS)) arrivals.pop();
  arrivals.push([time, lastTotal + bytes]);
}

/** When bytes reached the server, on the clock of `Date.now()`, which it shares with the page. */
export class ArrivalLog {
  readonly #all: Arrivals = [];
  readonly #byFile: Arrivals[] = [];

  add(bytes: number): void {
    append(this.#all, Date.now(), bytes);
  }

  /** Says whose bytes they were. This is apart from `add()`, as a receiver may find that out later. */
  attribute(file: number, bytes: number): void {
    append((this.#byFile[file] ??= []), Date.now(), bytes);
  }

  since(startAt: number): ServerRecord {
    const shift = (arrivals: Arrivals = []): Arrivals => arrivals.map(([time, bytes]) => [time - startAt, bytes]);
    return { received: shift(this.#all), receivedByRequest: Array.from(this.#byFile, shift) };
  }
}
