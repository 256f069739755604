import { expect } from 'chai';
import { createEndpoint, digestOf, MEGABYTE, mount, randomFile, untilStates } from '../../support/page/index.js';
import type { Step } from '../../support/server/script.js';

const HTML_PAGE = { headers: { 'content-type': 'text/html' }, body: '<!doctype html><h1>Sign in</h1>' };

async function redirectTo(status: number, step: Step) {
  const target = await createEndpoint([step]);
  const endpoint = await createEndpoint([{ status, headers: { location: target.url } }]);
  return { target, element: await mount({ endpoint: endpoint.url }) };
}

describe('what counts as success', () => {
  for (const status of [302, 303, 307]) {
    it(`is not a ${status} that ends in an HTML page`, async () => {
      const { target, element } = await redirectTo(status, HTML_PAGE);
      const [upload] = element.addFiles([randomFile()]);
      await untilStates(element, 'failed');

      expect(upload.error.message).to.match(/redirect|sign/i);
      await target.untilStates('answered');
    });
  }

  it("is such a redirect when the application's hook says so", async () => {
    const { element } = await redirectTo(303, HTML_PAGE);
    element.isSuccess = (response) => response.status === 200;
    element.addFiles([randomFile()]);

    await untilStates(element, 'done');
  });

  it('is a 307 that takes the whole body to an endpoint that accepts it', async () => {
    const { target, element } = await redirectTo(307, { body: { id: 7 } });
    const file = randomFile('a.bin', MEGABYTE);
    const [upload] = element.addFiles([file]);
    await untilStates(element, 'done');

    expect((await target.arrivals())[0].file).to.include(await digestOf(file));
    expect(upload.response.body).to.deep.equal({ id: 7 });
  });

  it('is an HTML reply with no redirect', async () => {
    const endpoint = await createEndpoint([HTML_PAGE]);
    const element = await mount({ endpoint: endpoint.url });
    element.addFiles([randomFile()]);

    await untilStates(element, 'done');
  });

  it("is not a 200 that the application's hook refuses", async () => {
    const endpoint = await createEndpoint([{ body: { ok: false } }]);
    const element = await mount({ endpoint: endpoint.url });
    element.isSuccess = (response) => response.body.ok;
    element.addFiles([randomFile()]);

    await untilStates(element, 'failed');
  });
});
