import fc from 'fast-check';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { SpeedMeter, TransferError, TransferQueue } from '../../src/core.js';
import { fileOfSize, useFakeClock } from '../support/meter/replay.js';

beforeEach(useFakeClock);
afterEach(() => vi.useRealTimers());

const seeded = { seed: 20_260_101, numRuns: 150 };
const finiteOrNull = (value) => value === null || (Number.isFinite(value) && value >= 0);

function expectSane({ loaded, confirmed, total, percent, speed, eta }, done) {
  expect([loaded, confirmed, total, percent, speed, eta].filter((figure) => !finiteOrNull(figure))).toEqual([]);
  expect(confirmed <= loaded && loaded <= total).toBe(true);
  expect(percent === 100).toBe(done);
  expect(eta === 0).toBe(done);
}

const step = fc.record({
  action: fc.constantFrom(
    ...['report', 'report', 'report', 'report', 'acknowledge', 'succeed', 'break', 'add'],
    ...['pause', 'resume', 'cancel', 'retry', 'remove'],
  ),
  target: fc.nat(),
  share: fc.oneof(fc.double({ min: 0, max: 1.2, noNaN: true }), fc.constantFrom(NaN, -1, Infinity)),
  afterMs: fc.constantFrom(0, 50, 400, 1500, 5000),
});

it('keeps every figure sane and the totals exact, in any order of reports, retries and pauses', async () => {
  const sizes = fc.array(fc.constantFrom(0, 1, 2000, 5e5, 5e9), { minLength: 1, maxLength: 6 });
  const property = fc.asyncProperty(sizes, fc.array(step, { minLength: 20, maxLength: 50 }), async (sizes, steps) => {
    vi.clearAllTimers();
    // Requests that are over stay in the list, and so go on reporting late.
    const requests = [];
    const send = (attempt) =>
      new Promise((resolve, reject) => requests.push({ flight: attempt.track(attempt.upload.size), resolve, reject }));
    const queue = new TransferQueue({ transport: { send }, concurrency: 3, retries: 2 });
    const uploads = queue.addFiles(sizes.map((size) => fileOfSize(size)));
    let oneBatch = true;
    const removedDone = new Set();
    let open = true;
    queue.addEventListener(
      'upload-state',
      ({ detail }) => (open ||= !/done|failed|cancelled/.test(detail.upload.state)),
    );
    queue.addEventListener(
      'upload-remove',
      ({ detail }) => open && detail.upload.state === 'done' && removedDone.add(detail.upload),
    );
    queue.addEventListener('upload-complete', () => {
      open = false;
      removedDone.clear();
    });
    for (const { action, target, share, afterMs } of steps) {
      await vi.advanceTimersByTimeAsync(afterMs);
      const { flight, resolve, reject } = requests.at(-1 - (target % Math.min(4, requests.length)));
      if (action === 'report' || action === 'acknowledge')
        flight[action](share * (flight.bytes + 200), flight.bytes + 200);
      else if (action === 'succeed') resolve((flight.end(true), { status: 200 }));
      else if (action === 'break') reject(new TransferError('timeout', 'errorTimeout'));
      else if (action === 'add') {
        oneBatch &&= uploads.some(({ state }) => !/done|failed|cancelled/.test(state));
        uploads.push(...queue.addFiles([fileOfSize(target)]));
      } else uploads[target % uploads.length][action]();

      for (const upload of uploads) expectSane(upload.progress, upload.state === 'done');
      if (!oneBatch) continue;
      // A finished file counts until its batch ends, even if its row is taken away.
      const counted = uploads.filter(
        (upload) => upload.state !== 'cancelled' && (queue.uploads.includes(upload) || removedDone.has(upload)),
      );
      expectSane(queue.progress, counted.length > 0 && counted.every(({ state }) => state === 'done'));
      for (const figure of ['loaded', 'confirmed', 'total']) {
        expect(queue.progress[figure]).toBe(counted.reduce((sum, { progress }) => sum + progress[figure], 0));
      }
    }
    queue.cancel();
    await vi.advanceTimersByTimeAsync(0);
    expect(vi.getTimerCount()).toBe(0);
  });
  await fc.assert(property, seeded);
});

it('gives a finite speed or none, whatever the order of times and sources', () => {
  const report = fc.tuple(fc.nat(1e9), fc.double({ min: -1e3, max: 1e5, noNaN: true }), fc.nat(3));
  const property = fc.property(fc.array(report, { maxLength: 40 }), fc.nat(2e5), (reports, readMs) => {
    const meter = new SpeedMeter();
    for (const [bytes, timeMs, source] of reports) {
      meter.add(bytes, timeMs, source);
      expect([meter.speed(timeMs), meter.speed(readMs), meter.outlook(timeMs)].every(finiteOrNull)).toBe(true);
    }
  });
  fc.assert(property, seeded);
});
