import { expect } from 'chai';
import {
  createEndpoint,
  eventually,
  mount,
  part,
  randomFile,
  randomFiles,
  recordEvents,
  textOf,
  untilStates,
} from '../support/page/index.js';

const untilSummary = (element, text) =>
  eventually(() => expect(textOf(part(element, 'summary-status'))).to.equal(text));

describe('the totals', () => {
  it('name a failure of an earlier batch, until its row goes', async () => {
    const element = await mount({ endpoint: (await createEndpoint([{ status: 400 }, {}])).url });
    const [failed] = element.addFiles([randomFile()]);
    await untilStates(element, 'failed');
    element.addFiles([randomFile()]);
    await untilStates(element, 'failed', 'done');
    await untilSummary(element, '1 file failed · 1 of 2 done');
    expect(element.progress.percent).to.equal(50);

    failed.remove();
    await untilSummary(element, '1 file uploaded');
  });

  it('do not turn back when the page removes each row as it finishes', async () => {
    const endpoint = await createEndpoint([{}, {}, { hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url, concurrency: 1 });
    const events = recordEvents(element);
    element.addEventListener('upload-success', ({ detail }) => detail.upload.remove());
    element.addFiles(randomFiles(3));
    await endpoint.untilStates('answered', 'answered', 'held');
    expect(element.progress).to.include({ confirmed: 2000, total: 3000 });

    await endpoint.release();
    expect((await events.until('upload-complete')).done).to.have.length(3);
  });

  it('speak of the older rows once the last batch is removed', async () => {
    const element = await mount({ endpoint: '/upload' });
    element.addFiles(randomFiles(2));
    await untilStates(element, 'done', 'done');
    const [last] = element.addFiles([randomFile()]);
    await last.finished;
    last.remove();
    await untilSummary(element, '2 files uploaded');
  });
});
