import fc from 'fast-check';
import { ACTIONS } from '../support/model/actions.js';
import { expectCleanEnd, expectInvariants } from '../support/model/invariants.js';
import { World } from '../support/model/world.js';
import { cleanUp, clearRecords } from '../support/page/index.js';

const numRuns = Number(process.env.MODEL_RUNS) || 4;
/** These lead to the states in which the others matter, so they come more often. */
const FREQUENT = ['add', 'add a folder', 'pick again', 'reload', 'wait', 'wait', 'the server holds a request'];
const step = fc.tuple(fc.constantFrom(...Object.keys(ACTIONS), ...FREQUENT), fc.nat(59));
const steps = fc.noBias(fc.array(step, { minLength: 25, maxLength: 25 }));

describe('any sequence of actions keeps the promises of the queue', () => {
  for (const [title, variant, attributes] of [
    ['tus', 'tus'],
    ['chunks', 'dropzone'],
    ['forms', 'form'],
    ['several files to a request', 'multer'],
  ]) {
    it(`with ${title}`, async function () {
      this.timeout(numRuns * 30_000);
      const property = fc.asyncProperty(steps, async (sequence) => {
        await cleanUp();
        await clearRecords();
        const world = await World.open(variant, attributes);
        world.method = variant === 'tus' ? 'PATCH' : 'POST';
        for (const [action, number] of sequence) {
          await ACTIONS[action](world, number);
          await expectInvariants(world);
        }
        await expectCleanEnd(world);
      });
      // Shrinking would wait out the same failure hundreds of times.
      await fc.assert(property, {
        seed: 20_261_222 + title.length,
        numRuns,
        endOnFailure: true,
        includeErrorInReport: true,
      });
    });
  }
});
