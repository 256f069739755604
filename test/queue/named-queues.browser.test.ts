import { expect } from 'chai';
import {
  createEndpoint,
  eventually,
  mount,
  part,
  parts,
  randomFile,
  randomFiles,
  RECEIVER_URL,
  textOf,
  untilStates,
} from '../support/page/index.js';

describe('a named queue', () => {
  it('keeps uploading once its element is gone, and a later element shows it', async () => {
    const queue = crypto.randomUUID();
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const first = await mount({ endpoint: endpoint.url, queue, concurrency: 1 });
    const uploads = first.addFiles(randomFiles(2));
    await endpoint.untilStates('held');
    first.remove();
    await endpoint.release();
    await untilStates({ uploads }, 'done', 'done');

    const later = await mount({ endpoint: endpoint.url, queue });
    await eventually(() => expect(parts(later, 'item done')).to.have.length(2));
    await endpoint.untilStates('answered', 'answered');
  });

  it('is shown by a summary element, as totals with no picker and no rows', async () => {
    const queue = crypto.randomUUID();
    const endpoint = await createEndpoint([{}, { hold: 'reply' }]);
    const summary = await mount({ queue, variant: 'summary' });
    const element = await mount({ endpoint: endpoint.url, queue, concurrency: 1 });
    element.addFiles(randomFiles(2));
    await untilStates(summary, 'done', 'waiting');

    await eventually(() => expect(textOf(part(summary, 'summary-percent'))).to.match(/^[5-9]\d%$/));
    expect(['dropzone', 'browse', 'item'].flatMap((name) => parts(summary, name))).to.have.length(0);
    await endpoint.release();
    await eventually(() => expect(textOf(part(summary, 'summary-percent'))).to.equal('100%'));
  });

  it('keeps its settings when a summary element joins later', async () => {
    const queue = crypto.randomUUID();
    const endpoint = await createEndpoint();
    const element = await mount({ endpoint: endpoint.url, queue, protocol: 'raw' });
    await mount({ queue, variant: 'summary' });
    element.addFiles([randomFile()]);
    await untilStates(element, 'done');

    expect((await endpoint.arrivals())[0].method).to.equal('PUT');
  });

  it('is apart from queues with another name or none', async () => {
    const names = [{ queue: crypto.randomUUID() }, { queue: crypto.randomUUID() }, {}, {}];
    const elements = await Promise.all(names.map((name) => mount({ endpoint: RECEIVER_URL, manual: '', ...name })));
    elements[0].addFiles([randomFile()]);
    elements[2].addFiles([randomFile()]);

    expect(elements.map(({ uploads }) => uploads.length)).to.deep.equal([1, 0, 1, 0]);
  });
});
