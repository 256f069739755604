import { expect } from 'chai';
import { openDeployedPage } from '../support/page/deploy.js';
import { createEndpoint, untilStates } from '../support/page/index.js';

describe('when a deploy removes the scripts during an upload', () => {
  for (const attributes of [{}, { protocol: 'raw' }, { protocol: 'chunked' }, { 'files-per-request': 2 }]) {
    for (const [body, state] of [
      [{ id: 1, error: null }, 'done'],
      [{ id: 1, name: 'failed warnings.txt', tags: [] }, 'done'],
      [{ success: false }, 'failed'],
    ]) {
      it(`${JSON.stringify(body)} is ${state}, after one request: ${JSON.stringify(attributes)}`, async () => {
        const endpoint = await createEndpoint([{ hold: 'reply', body }]);
        const { page, mount, removeScripts } = await openDeployedPage();
        const element = await mount({ endpoint: endpoint.url, 'retry-delay': 0, ...attributes });
        element.addFiles([new page.File(['content'], 'a.txt')]);
        await endpoint.untilStates('held');
        await removeScripts();
        await endpoint.release();
        await untilStates(element, state);
        await endpoint.untilStates('answered');
      });
    }
  }

  it('a protocol that has not been loaded fails, and sends nothing', async () => {
    const endpoint = await createEndpoint();
    const { page, mount, removeScripts } = await openDeployedPage();
    await removeScripts();
    const element = await mount({ endpoint: endpoint.url, protocol: 'raw', retries: 0 });
    const [upload] = element.addFiles([new page.File(['content'], 'a.txt')]);
    await untilStates(element, 'failed');
    expect([upload.error.code, await endpoint.arrivals()]).to.deep.equal(['network', []]);
  });
});
