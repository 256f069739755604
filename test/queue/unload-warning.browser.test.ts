import { expect } from 'chai';
import { createEndpoint, mount, randomFile, sleep, untilStates } from '../support/page/index.js';

function wouldWarn(): boolean {
  return !window.dispatchEvent(new Event('beforeunload', { cancelable: true }));
}

describe('the warning before the page closes', () => {
  async function startUpload(attributes = {}) {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url, ...attributes });
    expect(wouldWarn()).to.equal(false);
    element.addFiles([randomFile()]);
    await untilStates(element, 'waiting');
    return { endpoint, element };
  }

  it('is on only while work is unfinished', async () => {
    const { endpoint, element } = await startUpload();
    expect(wouldWarn()).to.equal(true);

    await endpoint.release();
    await untilStates(element, 'done');
    expect(wouldWarn()).to.equal(false);
  });

  it('ends when the work is cancelled', async () => {
    const { element } = await startUpload();
    element.cancel();
    await sleep(0);

    expect(wouldWarn()).to.equal(false);
  });

  it('stays on for a named queue whose element is gone', async () => {
    const { element } = await startUpload({ queue: crypto.randomUUID() });
    element.remove();
    await sleep(0);

    expect(wouldWarn()).to.equal(true);
  });

  it('can be turned off', async () => {
    await startUpload({ 'no-unload-warning': '' });

    expect(wouldWarn()).to.equal(false);
  });
});
