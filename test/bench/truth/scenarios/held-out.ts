import type { Scenario } from './scenario.js';

const kB = 1000;
const MB = 1000 * kB;

const copies = (count: number, size: number): number[] => Array(count).fill(size);

/** A rate that drifts around 6 Mbit/s and jumps each second. The seed gives every client the same link. */
function mobileLink(seed: number, seconds: number): Scenario['link'] {
  let state = seed;
  let drift = 0;
  return Array.from({ length: seconds }, (_, second) => {
    state = (state * 48_271) % 2_147_483_647;
    drift = 0.6 * drift + 1.6 * (state / 2_147_483_647 - 0.5);
    return [second, Number((6 * Math.exp(drift)).toFixed(1))];
  });
}

/** Links that the meter is not tuned on. Keep them out of the fixtures, or they stop showing how it generalises. */
export const heldOutScenarios: Scenario[] = [
  { name: 'half-mbit', link: [[0, 0.5]], queueBytes: 30 * kB, files: [1.2 * MB] },
  { name: 'three-mbit', link: [[0, 3]], queueBytes: 90 * kB, files: [7.2 * MB] },
  { name: 'thirty-mbit', link: [[0, 30]], queueBytes: 500 * kB, files: [32 * MB, 24 * MB, 16 * MB] },
  { name: 'bbr', link: [[0, 10]], queueBytes: 250 * kB, files: [24 * MB], congestion: 'bbr' },
  { name: 'mobile', link: mobileLink(20_240_607, 40), queueBytes: 160 * kB, files: [9 * MB, 6 * MB] },
  {
    name: 'mixed',
    link: [[0, 10]],
    queueBytes: 200 * kB,
    files: [9 * MB, ...copies(20, 60 * kB), 6 * MB, ...copies(10, 300 * kB), 4 * MB, ...copies(30, 15 * kB)],
  },
  { name: 'many-small', link: [[0, 5.2]], queueBytes: 120 * kB, files: copies(600, 20 * kB) },
];
