import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { TransferQueue } from '../../src/core.js';
import { Countdown } from '../../src/meter/countdown.js';
import { fileOfSize, useFakeClock } from '../support/meter/replay.js';

beforeEach(useFakeClock);
afterEach(() => vi.useRealTimers());

const STEP_MS = 20;

/** Sends files over a shared 1 MB/s link to a server that takes 200 ms to answer. Returns each second's error. */
async function etaErrors(sizes) {
  const sending = new Set();
  const send = (attempt) =>
    new Promise((resolve) => sending.add({ flight: attempt.track(attempt.upload.size), sent: 0, resolve }));
  const queue = new TransferQueue({ transport: { send } });
  queue.addFiles(sizes.map((size) => fileOfSize(size)));
  const readings = [];
  while (queue.progress.percent < 100) {
    await vi.advanceTimersByTimeAsync(STEP_MS);
    const share = (1000 * STEP_MS) / sending.size;
    for (const request of sending) {
      request.flight.report((request.sent += share));
      if (request.sent < request.flight.bytes) continue;
      sending.delete(request);
      setTimeout(() => (request.flight.end(true), request.resolve({ status: 200 })), 200);
    }
    if (performance.now() % 1000 === 0) readings.push(queue.progress.eta);
  }
  return readings.map((eta, index) => Math.abs(eta / (performance.now() / 1000 - index - 1) - 1));
}

const repeated = (count, size) => Array(count).fill(size);

describe('time left', () => {
  it('is right for a queue of small files', async () => {
    expect(Math.max(...(await etaErrors(repeated(400, 2000))).slice(3, -2))).toBeLessThan(0.1);
  });

  it('allows for the requests of small files that wait behind large ones', async () => {
    const errors = await etaErrors([...repeated(8, 2000), ...repeated(4, 2.5e6), ...repeated(400, 2000)]);
    expect(Math.max(...errors.slice(3, -2))).toBeLessThan(0.2);
  });

  it('does not judge large files by the speed of the small ones before them', async () => {
    const errors = await etaErrors([...repeated(4, 1.5e6), ...repeated(300, 2000), ...repeated(4, 2.5e6)]);
    expect(Math.max(...errors.slice(10, 20))).toBeLessThan(0.2);
  });
});

describe('Countdown', () => {
  it('only goes down under an estimate that jitters by two percent', () => {
    const countdown = new Countdown();
    let previous = Infinity;
    for (let timeMs = 0; timeMs < 60_000; timeMs += 500) {
      const estimate = (300 - timeMs / 1000) * (1 + 0.02 * Math.sin(timeMs / 700));
      countdown.update(estimate, timeMs);
      expect(countdown.read(estimate, timeMs)).toBeLessThan(previous);
      previous = countdown.read(estimate, timeMs);
    }
  });

  it('follows an estimate that doubles', () => {
    const countdown = new Countdown();
    countdown.update(100, 0);
    expect(countdown.read(200, 500)).toBeGreaterThan(190);
  });
});
