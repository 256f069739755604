import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { engineOf } from '../../src/queue/queue.js';
import { RunningAttempt } from '../../src/transfer/attempt/running-attempt.js';
import { parseSpeed } from '../../src/transfer/options/parse-size.js';
import { resolveOptions } from '../../src/transfer/options/resolve.js';
import { TransferQueue } from '../../src/upload/transfer-queue.js';
import { createUploadRunner } from '../../src/upload/upload-sender.js';
import { Lookahead } from '../../src/transports/resumable/lookahead.js';
import { withinSpeedLimit } from '../../src/transports/http/speed-limit.js';

describe('speeds', () => {
  it.each([
    [1234, 1234],
    ['500 kB/s', 500_000],
    ['2 MiB', 2 * 2 ** 20],
    ['8 Mbit/s', 1e6],
    ['8 Mbps', 1e6],
    ['8 MBps', 8e6],
    ['800 kbit/sec', 1e5],
    ['0', 0],
  ])('reads %j', (text, bytesPerSecond) => {
    expect(parseSpeed(text)).toBe(bytesPerSecond);
  });

  it.each([
    ['8 Mb/s', /bits or bytes/],
    ['500 kb/s', /bits or bytes/],
    ['5M/s', /MB or MiB/],
    ['fast', /such as/],
    [-1, /such as/],
  ])('refuses %j with the reason', (maxSpeed, reason) => {
    const { problem } = resolveOptions({ maxSpeed });
    expect(problem?.message).toContain('"max-speed"');
    expect(problem.message).toMatch(reason);
  });
});

describe('the speed limit', () => {
  const LIMIT = 1e6;
  let setTimer: typeof setTimeout;
  beforeEach(() => {
    vi.useFakeTimers();
    setTimer = setTimeout;
  });
  afterEach(() => {
    vi.unstubAllGlobals();
    vi.useRealTimers();
  });

  const sleep = (durationMs: number) => new Promise((resolve) => setTimer(resolve, durationMs));
  const attemptIn = (queue: TransferQueue) => {
    const engine = engineOf(queue);
    const { resources } = (engine.runnerLoader.runner ??= createUploadRunner(engine, {}));
    return new RunningAttempt(engine.create(engine.owners.main, new File([], 'a')), queue.options, resources);
  };

  /** Files that send chunk after chunk. Each chunk arrives all at once, which is the worst that a link can do. */
  function send(queue: TransferQueue, files: number, roundTripMs: (count: number) => number = () => 5) {
    const arrivals: { timeMs: number; bytes: number }[] = [];
    const startMs = performance.now();
    for (let file = 0; file < files; file++) {
      const attempt = attemptIn(queue);
      const chunks = new Lookahead(attempt, async (bytes: number) => ({ method: 'PUT', url: '/', bytes }));
      void (async () => {
        for (;;) {
          const [, bytes] = await chunks.take(() => attempt.chunkBytes(8e6));
          arrivals.push({ timeMs: performance.now() - startMs, bytes });
          await sleep(roundTripMs(arrivals.length));
        }
      })();
    }
    const bytesIn = (fromMs: number, toMs: number) =>
      arrivals.reduce((sum, { timeMs, bytes }) => sum + (timeMs >= fromMs && timeMs < toMs ? bytes : 0), 0);
    return {
      mean: (fromMs: number, toMs: number) => (1000 * bytesIn(fromMs, toMs)) / (toMs - fromMs),
      worstSecond: (fromMs = 0) =>
        Math.max(...arrivals.map(({ timeMs }) => (timeMs < fromMs ? 0 : bytesIn(timeMs, timeMs + 1000)))),
    };
  }

  it.each([
    ['one file', 1, () => 5],
    ['four files', 4, () => 5],
    ['round trips of 200 ms', 1, () => 200],
    ['uneven round trips', 1, (count) => [20, 400, 90, 10, 290][count % 5]],
  ])('keeps the mean within a twentieth and no second over 1.5 times, with %s', async (_, files, roundTripMs) => {
    const { mean, worstSecond } = send(new TransferQueue({ maxSpeed: LIMIT }), files, roundTripMs);
    await vi.advanceTimersByTimeAsync(20_000);
    expect(Math.abs(mean(0, 20_000) / LIMIT - 1)).toBeLessThan(0.05);
    expect(worstSecond()).toBeLessThanOrEqual(1.5 * LIMIT);
  });

  it.each([LIMIT / 10, LIMIT * 10])('holds a new limit of %d from the moment of the change', async (maxSpeed) => {
    const queue = new TransferQueue({ maxSpeed: LIMIT });
    const { mean, worstSecond } = send(queue, 4);
    await vi.advanceTimersByTimeAsync(5100);
    queue.configure({ maxSpeed });
    await vi.advanceTimersByTimeAsync(10_000);
    expect(Math.abs(mean(5100, 15_100) / maxSpeed - 1)).toBeLessThan(0.05);
    expect(worstSecond(5100)).toBeLessThanOrEqual(1.5 * maxSpeed);
  });

  it('does not make up for an outage with a burst', async () => {
    const { worstSecond } = send(new TransferQueue({ maxSpeed: LIMIT }), 1, (count) => (count % 10 ? 5 : 1900));
    await vi.advanceTimersByTimeAsync(20_000);
    expect(worstSecond()).toBeLessThanOrEqual(1.5 * LIMIT);
  });

  it('keeps the mean in a hidden tab, whose timers fire once a second', async () => {
    vi.stubGlobal('document', { hidden: true });
    vi.stubGlobal('setTimeout', (run, delayMs) => {
      const nowMs = performance.now();
      return setTimer(run, 1000 * Math.ceil((nowMs + delayMs) / 1000) - nowMs);
    });
    const { mean, worstSecond } = send(new TransferQueue({ maxSpeed: LIMIT, noWakeLock: true }), 1);
    await vi.advanceTimersByTimeAsync(60_000);
    expect(Math.abs(mean(0, 60_000) / LIMIT - 1)).toBeLessThan(0.05);
    expect(worstSecond()).toBeLessThanOrEqual(1.5 * LIMIT);
  });

  /** When a second large request starts, after one of ten seconds' worth that left `unusedFraction` unsent. */
  async function secondStartMs(unusedFraction: number) {
    const queue = new TransferQueue({ maxSpeed: LIMIT });
    const startMs = performance.now();
    (await withinSpeedLimit(attemptIn(queue), 10 * LIMIT))(unusedFraction);
    const started = withinSpeedLimit(attemptIn(queue), 10 * LIMIT).then(() => performance.now() - startMs);
    await vi.advanceTimersByTimeAsync(20_000);
    return started;
  }

  it('starts a large request at once, and makes the next wait for the bytes that it really sent', async () => {
    expect(await secondStartMs(0)).toBe(10_000);
    expect(await secondStartMs(0.7)).toBeCloseTo(3000, -1);
  });
});
