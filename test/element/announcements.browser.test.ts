import { expect } from 'chai';
import { createEndpoint, eventually, mount, randomFile, randomFiles } from '../support/page/index.js';

/** Collects what a screen reader is given: the live region's text after each change. */
async function listenTo(steps, attributes = {}) {
  const endpoint = await createEndpoint(steps);
  const element = await mount({ endpoint: endpoint.url, ...attributes });
  const region = element.shadowRoot.querySelector('[role=status][aria-live=polite]');
  const heard = [];
  const changes = { childList: true, characterData: true, subtree: true };
  new MutationObserver(() => heard.push(region.textContent.trim())).observe(region, changes);
  const untilHeard = (pattern) => eventually(() => expect(heard.at(-1)).to.match(pattern));
  return { element, endpoint, heard, untilHeard };
}

describe('the live region', () => {
  for (const variant of ['full', 'compact', 'summary']) {
    it(`of a ${variant} widget tells of the start and the end`, async () => {
      const { element, endpoint, heard, untilHeard } = await listenTo([{ hold: 'reply' }], { variant });
      element.addFiles(randomFiles(2));
      await untilHeard(/Uploading/);
      await endpoint.release();
      await untilHeard(/uploaded/);
      expect(heard).to.deep.equal(['Uploading 2 files', '2 files uploaded.']);
    });
  }

  it('says no more for 100 files than for two', async () => {
    const { element, heard, untilHeard } = await listenTo([]);
    element.addFiles(randomFiles(100));
    await untilHeard(/uploaded/);
    expect(heard).to.deep.equal(['Uploading 100 files', '100 files uploaded.']);
  });

  it('names a failure and its cause while other files go on', async () => {
    const { element, untilHeard } = await listenTo([{ status: 403 }, { hold: 'reply' }], { concurrency: 1 });
    element.addFiles(randomFiles(2));
    await untilHeard(/^1\.bin: .*403/);
  });

  it('sums up 100 failures in a handful of messages', async () => {
    const { element, heard, untilHeard } = await listenTo([{ status: 403 }]);
    element.addFiles(randomFiles(100));
    await untilHeard(/^100 files failed/);
    expect(heard.length).to.be.at.most(7);
  });

  it('tells of a second batch like the first, even one that is over before it is drawn', async () => {
    const { element, heard } = await listenTo([]);
    element.transport = { send: async () => ({ status: 200, headers: {}, body: '' }) };
    const ends = () => heard.filter((text) => text === '1 file uploaded.');
    for (const count of [1, 2]) {
      element.addFiles([randomFile()]);
      await eventually(() => expect(ends()).to.have.length(count));
    }
  });
});
