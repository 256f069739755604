import { describe, expect, it } from 'vitest';
import { ConcurrencyController } from '../../src/queue/scheduling/concurrency-controller.js';

const repeat = (count, ...sizes) => Array.from({ length: count }, (_, index) => sizes[index % sizes.length]);

/** From 0.8 to 1.2, with no pattern that a round could fall in step with. */
const jitter = (index) => 0.8 + 0.4 * ((index * 0.618) % 1);

/**
 * Sends files over a simulated link, a millisecond at a time. Requests share the link evenly, or take `turns`, and then
 * wait out the round trip and the server's time. A server with `takes` refuses any request beyond that many.
 */
function simulate(
  sizes,
  { mbit, idleMs, turns = false, takes = Infinity, later },
  controller = new ConcurrencyController(),
) {
  const pending = [...sizes];
  let flying = [];
  let [timeMs, carried, refusals, linkMs] = [0, 0, 0, 0];
  const counts = [];
  for (; pending.length || flying.length; timeMs++) {
    const bytesPerMs = 125 * (later && timeMs > later.afterMs ? later.mbit : mbit);
    while (pending.length && flying.length < controller.limitWith(flying.reduce((sum, { left }) => sum + left, 0))) {
      const bytes = pending.shift();
      const refused = flying.filter((request) => !request.refused).length >= takes;
      flying.push({
        bytes,
        left: refused ? 0 : bytes,
        startMs: timeMs,
        carried,
        refused,
        waitMs: refused ? 100 : idleMs * jitter(pending.length),
      });
    }
    const sending = flying.filter(({ left }) => left > 0).slice(0, turns ? 1 : undefined);
    for (const request of flying) if (request.left <= 0) request.waitMs--;
    for (const request of sending) request.left -= bytesPerMs / sending.length;
    if (sending.length) [carried, linkMs] = [carried + bytesPerMs, linkMs + 1];
    for (const request of flying.filter(({ waitMs }) => waitMs <= 0)) {
      if (request.refused) {
        controller.refused(flying.length);
        pending.unshift(request.bytes);
        refusals++;
      } else controller.delivered({ ...request, linkBytes: carried - request.carried }, timeMs, pending.length > 0);
      flying = flying.filter((other) => other !== request);
    }
    counts.push(flying.length);
  }
  const mean = (some) => some.reduce((sum, count) => sum + count) / some.length;
  return { ratio: timeMs / (linkMs + idleMs), refusals, most: Math.max(...new Set(counts)), mean: mean(counts) };
}

describe.each([
  ['share the link', false],
  ['take turns', true],
])('where requests %s', (_, turns) => {
  it.each([
    ['small files', repeat(600, 20e3), { mbit: 20, idleMs: 120 }, 1.4],
    ['photos', repeat(150, 600e3), { mbit: 100, idleMs: 400 }, 1.25],
    ['mixed sizes', repeat(300, 20e3, 600e3, 5e3, 90e3, 20e3, 2e6, 40e3), { mbit: 100, idleMs: 400 }, 1.4],
    ['photos and then small files', [...repeat(30, 600e3), ...repeat(600, 20e3)], { mbit: 20, idleMs: 120 }, 1.25],
    ['a far link', repeat(1200, 50e3), { mbit: 30, idleMs: 600 }, 1.4],
    ['a slow server', repeat(600, 600e3), { mbit: 50, idleMs: 3000 }, 1.5],
    ['a link that speeds up', repeat(3000, 20e3), { mbit: 4, idleMs: 120, later: { afterMs: 5000, mbit: 30 } }, 1.25],
  ])('it fills the link with %s', (_, sizes, link, most) => {
    expect(simulate(sizes, { ...link, turns }).ratio).toBeLessThan(most);
  });

  it.each([
    ['small files', repeat(300, 20e3), { mbit: 1, idleMs: 120 }],
    ['photos', repeat(60, 600e3), { mbit: 4, idleMs: 120 }],
  ])('it stays at a few requests on a narrow link, with %s', (_, sizes, link) => {
    const { most, mean } = simulate(sizes, { ...link, turns });
    expect(most).toBeLessThanOrEqual(8);
    expect(mean).toBeLessThan(5.5);
  });

  it('it sheds requests when the link narrows', () => {
    const link = { mbit: 20, idleMs: 120, later: { afterMs: 2000, mbit: 1 }, turns };
    expect(simulate(repeat(1200, 20e3), link).mean).toBeLessThan(12);
  });

  it.each([1, 2, 3, 6, 10])('a server that takes %d at a time refuses less than one request in ten', (takes) => {
    expect(simulate(repeat(200, 20e3), { mbit: 20, idleMs: 120, takes, turns }).refusals).toBeLessThan(20);
  });
});

it('remembers a refusal in the next batch', () => {
  const controller = new ConcurrencyController();
  const link = { mbit: 20, idleMs: 120, takes: 2 };
  simulate(repeat(10, 20e3), link, controller);
  controller.restart();
  expect(simulate(repeat(8, 20e3), link, controller).refusals).toBe(0);
});

it('keeps within the browser’s connections', () => {
  const controller = new ConcurrencyController();
  controller.capConnections(5);
  expect(simulate(repeat(200, 20e3), { mbit: 20, idleMs: 120 }, controller).most).toBe(5);
});

it('does not start as many large files as it found right for small ones', () => {
  const controller = new ConcurrencyController();
  simulate(repeat(200, 20e3), { mbit: 20, idleMs: 120 }, controller);
  expect(controller.limitWith(100e3)).toBeGreaterThan(10);
  expect(controller.limitWith(400e6)).toBe(4);
});
