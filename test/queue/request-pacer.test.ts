import { describe, expect, it } from 'vitest';
import { RequestPacer } from '../../src/queue/scheduling/request-pacer.js';

/** As nginx's `limit_req` with `nodelay`. */
function leakyBucket(perSecond, burst) {
  let [excess, lastMs] = [-1, 0];
  return (timeMs) => {
    const next = Math.max(0, excess - ((timeMs - lastMs) * perSecond) / 1000 + 1);
    if (next > burst) return false;
    [excess, lastMs] = [next, timeMs];
    return true;
  };
}

function fixedWindow(count, windowMs) {
  const counts = {};
  return (timeMs) =>
    (counts[Math.floor(timeMs / windowMs)] = (counts[Math.floor(timeMs / windowMs)] ?? 0) + 1) <= count;
}

/** Sends one request at a time, each taking 4 ms, until the server has accepted so many. */
function simulate(count, accepts) {
  const pacer = new RequestPacer();
  let [timeMs, refusals] = [0, 0];
  for (let accepted = 0; accepted < count;) {
    for (let waitMs; (waitMs = pacer.admit(timeMs));) timeMs += waitMs;
    const taken = accepts(timeMs, accepted + refusals);
    timeMs += 4;
    if (taken) [accepted] = [accepted + 1, pacer.accepted(timeMs)];
    else [refusals] = [refusals + 1, pacer.refused(timeMs)];
  }
  return { seconds: timeMs / 1000, refusals, pacer };
}

describe('a limit on the rate', () => {
  it.each([
    [10, 20],
    [10, 0],
    [1, 5],
    [50, 100],
    [0.25, 10],
  ])('of %d a second, with bursts of %d, is nearly filled and seldom met', (perSecond, burst) => {
    const { seconds, refusals } = simulate(600, leakyBucket(perSecond, burst));
    expect(refusals).toBeLessThan(70);
    expect(seconds).toBeLessThan((1.25 * 600) / perSecond);
  });

  it('that counts in fixed windows is learnt too', () => {
    const { seconds, refusals } = simulate(600, fixedWindow(10, 1000));
    expect(refusals).toBeLessThan(70);
    expect(seconds).toBeLessThan(75);
  });

  it('is forgotten once it has been lifted', () => {
    const bucket = leakyBucket(10, 5);
    expect(simulate(2000, (timeMs) => timeMs > 5000 || bucket(timeMs)).pacer.active).toBe(false);
  });
});

it.each([2, 3, 10])('a server that refuses one request in %d at any pace slows a queue only so far', (every) => {
  const unpacedSeconds = (600 * 0.004 * every) / (every - 1);
  expect(simulate(600, (_, index) => index % every !== 1).seconds).toBeLessThan(6 * unpacedSeconds);
});

it('a server that is down is not waited for', () => {
  const pacer = new RequestPacer();
  pacer.refused(0);
  expect(pacer.admit(1)).toBe(0);
  pacer.accepted(10);
  pacer.refused(20);
  pacer.refused(20_000);
  expect([pacer.active, pacer.admit(20_001)]).toEqual([false, 0]);
});
