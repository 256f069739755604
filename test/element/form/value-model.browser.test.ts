import fc from 'fast-check';
import { Field } from '../../support/model/field.js';
import { cleanUp } from '../../support/page/index.js';

const numRuns = 3 * (Number(process.env.MODEL_RUNS) || 4);
const { byPerson, byApplication } = new Field();
const actions = [...Object.keys({ ...byPerson, ...byApplication }), 'pick', 'pick', 'finish', 'finish'];
const steps = fc.noBias(fc.array(fc.tuple(fc.constantFrom(...actions), fc.nat(59)), { minLength: 30, maxLength: 30 }));

describe('whatever a person and an application do, a field has the values that they left it', () => {
  for (const single of [false, true]) {
    for (const echo of ['nothing', 'existing', 'value']) {
      it(`with ${single ? 'one file' : 'several files'}, and events echoed into ${echo}`, async function () {
        this.timeout(numRuns * 10_000);
        const property = fc.asyncProperty(steps, fc.boolean(), async (sequence, shared) => {
          await cleanUp();
          const field = await Field.open({ single, shared, echo });
          for (const [index, step] of sequence.entries()) {
            await field.act(...step).catch((error) => {
              throw new Error(`${error.message}, after ${sequence.slice(0, index + 1).join(' > ')}`);
            });
          }
        });
        await fc.assert(property, { seed: 20_261_224, numRuns, endOnFailure: true, includeErrorInReport: true });
      });
    }
  }
});
