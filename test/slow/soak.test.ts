import { afterAll, beforeAll, expect, it } from 'vitest';
import { openSoakPage, ROUNDS, WARM_UP_ROUNDS } from '../support/soak/soak-page.js';

let soak: Awaited<ReturnType<typeof openSoakPage>>;
const counts = async () => (await soak.measure()).counts;

/** The counts once the last round's timers have let go of it. */
async function settledCounts() {
  await expect.poll(async () => (await counts()).survivors, { interval: 500 }).toBe(0);
  return counts();
}

beforeAll(async () => {
  soak = await openSoakPage();
  await soak.play(WARM_UP_ROUNDS);
});

afterAll(() => soak?.close());

it(`leaves no node, listener, element, transfer or file behind in ${ROUNDS} rounds`, { timeout: 900_000 }, async () => {
  const before = await settledCounts();
  await soak.play(ROUNDS);
  expect(await settledCounts()).toEqual(before);
});

it('counts what a page holds on to', async () => {
  const before = await settledCounts();
  await soak.page.evaluate(`kept = []; addEventListener('upload-add', ({ target }) => kept.push(target)); 0`);
  await soak.play(1);
  const after = await counts();
  expect(after.survivors).toBeGreaterThan(0);
  expect(after.nodes).toBeGreaterThan(before.nodes);
  expect(after.listeners).toBeGreaterThan(before.listeners + 1);
});
