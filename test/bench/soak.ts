import { setTimeout as sleep } from 'node:timers/promises';
import { openSoakPage, ROUNDS, WARM_UP_ROUNDS } from '../support/soak/soak-page.js';

const STEP_ROUNDS = 100;
// Long enough for the last round's timers, which hold on to it.
const SETTLE_MS = 3000;
const rounds = Number(process.argv[2] ?? ROUNDS);
const soak = await openSoakPage();

console.log('| Rounds after the warm-up | Heap, kB | DOM nodes | Listeners | Elements, transfers and files alive |');
console.log('| --: | --: | --: | --: | --: |');
try {
  for (let played = 0; played <= rounds; played += STEP_ROUNDS) {
    await soak.play(played ? STEP_ROUNDS : WARM_UP_ROUNDS);
    await sleep(SETTLE_MS);
    const { counts, heapBytes } = await soak.measure();
    console.log(`| ${[played, Math.round(heapBytes / 1000), ...Object.values(counts)].join(' | ')} |`);
  }
} finally {
  await soak.close();
}
