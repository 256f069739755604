import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { readBody } from './read-body.js';
import type { Arrival, Step } from './script.js';

/** Plays one step for each request, repeats the last step from then on, and records what arrives. */
export class ScriptedEndpoint {
  readonly arrivals: Arrival[] = [];
  readonly #steps: Step[];
  readonly #held: (() => void)[] = [];
  #released = false;

  constructor(steps: Step[]) {
    this.#steps = steps;
  }

  /** Lets held requests go on, and holds no later ones. */
  release(): void {
    this.#released = true;
    for (const resume of this.#held.splice(0)) resume();
  }

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const step = this.#steps[this.arrivals.length] ?? this.#steps.at(-1) ?? {};
    const arrival: Arrival = {
      method: request.method!,
      query: Object.fromEntries(new URL(request.url!, 'http://localhost').searchParams),
      headers: request.headers,
      bytes: 0,
      fields: {},
      state: 'open',
      startedAtMs: performance.now(),
    };
    this.arrivals.push(arrival);
    response.on('close', () => {
      if (arrival.state !== 'reset') arrival.state = response.writableEnded ? 'answered' : 'aborted';
    });

    try {
      await readBody(this.#read(request, step, arrival), arrival);
    } catch (error) {
      // A body cut short by either side is a result to record. Anything else is a fault to show.
      if (request.complete && arrival.state === 'open') throw error;
      return;
    }
    await this.#reply(response, step, arrival);
  }

  async *#read(request: IncomingMessage, step: Step, arrival: Arrival): AsyncGenerator<Uint8Array> {
    for await (const chunk of request) {
      arrival.bytes += chunk.length;
      if (step.keepBody) arrival.body = (arrival.body ?? '') + chunk.toString('latin1');
      if (arrival.bytes >= (step.resetAtByte ?? Infinity)) {
        arrival.state = 'reset';
        request.socket.resetAndDestroy();
        throw new Error('The script reset the connection.');
      }
      if (typeof step.hold === 'number' && arrival.bytes >= step.hold) await this.#hold(arrival);
      if (step.bytesPerSecond) await sleep((chunk.length / step.bytesPerSecond) * 1000);
      yield chunk;
    }
  }

  async #reply(response: ServerResponse, step: Step, arrival: Arrival): Promise<void> {
    if (step.hold === 'reply') await this.#hold(arrival);
    if (step.delayMs) await sleep(step.delayMs);

    const { status = 200, headers, body = {} } = step;
    const isText = typeof body === 'string';
    const bytes = Buffer.from(isText ? body : JSON.stringify(body));
    arrival.answeredAtMs = performance.now();
    response.writeHead(status, {
      'content-type': isText ? 'text/plain; charset=utf-8' : 'application/json',
      'content-length': bytes.length,
      ...headers,
    });

    const sentEarly = step.hold === 'mid-reply' ? Math.floor(bytes.length / 2) : 0;
    if (sentEarly > 0) {
      response.write(bytes.subarray(0, sentEarly));
      await this.#hold(arrival);
    }
    response.end(bytes.subarray(sentEarly));
  }

  async #hold(arrival: Arrival): Promise<void> {
    if (this.#released || arrival.state !== 'open') return;
    arrival.state = 'held';
    await new Promise<void>((resume) => this.#held.push(resume));
    if (arrival.state === 'held') arrival.state = 'open';
  }
}
