import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { IDEAL_CONDITIONS, type Conditions, type FailureKind } from './conditions.js';
import { Problem } from './problem.js';
import { bodyOf, declaredLength, type Body } from './request-body.js';

// No wait is booked further ahead than this, so a change of conditions is felt at once.
const STEP_MS = 20;
// Timers fire late. The link may make up this much lost time, or it would run under its speed.
const CATCH_UP_MS = 50;

/** Applies the current conditions to requests. It knows nothing of protocols or storage. */
export class Simulator {
  readonly conditions: Conditions;
  #linkFreeAtMs = 0;

  constructor(conditions: Partial<Conditions> = {}) {
    this.conditions = { ...IDEAL_CONDITIONS, ...conditions };
  }

  /** The request's body as it comes over the simulated link. Throws when the request is picked to fail. */
  async admit(request: IncomingMessage): Promise<Body> {
    const { failureRate, failureKind } = this.conditions;
    const body = this.#throttle(request);
    if (Math.random() >= failureRate) return body;

    // A refused body crosses the link too; otherwise the meter would leap to loopback speed.
    let bytesToReset = failureKind === 'reset' ? declaredLength(request) / 2 : Infinity;
    for await (const chunk of body) {
      bytesToReset -= chunk.length;
      if (bytesToReset <= 0) break;
    }
    if (failureKind === 'reset') request.socket.resetAndDestroy();
    throw problemFor(failureKind);
  }

  async delayReply({ socket }: IncomingMessage): Promise<void> {
    const startMs = performance.now();
    const { conditions } = this;
    while (performance.now() - startMs < conditions.delayMs + conditions.roundTripMs && !socket.destroyed)
      await sleep(STEP_MS);
  }

  async *#throttle(request: IncomingMessage): Body {
    for await (const chunk of bodyOf(request)) {
      for (let offset = 0; offset < chunk.length;) {
        if (request.socket.destroyed) throw new Error('The connection closed during the upload.');
        const bytes = await this.#carry(chunk.length - offset);
        if (bytes > 0) yield chunk.subarray(offset, offset + bytes);
        offset += bytes;
      }
    }
  }

  /** Waits for a turn on the link, and returns how many of the bytes crossed in it. */
  async #carry(wantedBytes: number): Promise<number> {
    const { bytesPerSecond } = this.conditions;
    if (bytesPerSecond === null) return wantedBytes;
    if (bytesPerSecond < 1) return sleep(STEP_MS, 0);

    const bytes = Math.min(wantedBytes, Math.ceil((bytesPerSecond * STEP_MS) / 1000));
    const nowMs = performance.now();
    this.#linkFreeAtMs = Math.max(this.#linkFreeAtMs, nowMs - CATCH_UP_MS) + (bytes / bytesPerSecond) * 1000;
    if (this.#linkFreeAtMs > nowMs) await sleep(this.#linkFreeAtMs - nowMs);
    return bytes;
  }
}

function problemFor(kind: FailureKind): Error {
  switch (kind) {
    case 'reset':
      return new Error('The connection was reset on purpose.');
    case '413':
      return new Problem(413, 'The file is too large for this server (simulated).');
    case '429':
      return new Problem(429, 'Too many uploads at once (simulated).', { 'retry-after': '3' });
    case '503':
      return new Problem(503, 'The server is busy (simulated).');
  }
}
