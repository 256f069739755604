import { expect } from 'chai';
import { createEndpoint, eventually, mount, part, randomFile, textOf } from '../../support/page/index.js';
import type { Step } from '../../support/server/script.js';

async function shownError(step: Step) {
  const endpoint = await createEndpoint([{ status: 422, ...step }]);
  const element = await mount({ endpoint: endpoint.url });
  element.addFiles([randomFile()]);
  return eventually(() => part(part(element, 'item failed'), 'error'));
}

describe("a server's own message", () => {
  const message = 'Your album is full';
  const replies: Record<string, Step> = {
    'problem+json': { headers: { 'content-type': 'application/problem+json' }, body: { title: 'No', detail: message } },
    'a JSON message': { body: { message } },
    'a JSON error': { body: { error: message } },
    'short plain text': { body: message },
  };
  for (const [kind, reply] of Object.entries(replies)) {
    it(`is shown from ${kind}`, async () => {
      expect(textOf(await shownError(reply))).to.include(message);
    });
  }

  it('is shown as text when it holds markup', async () => {
    const error = await shownError({ body: { message: 'No <b>bold</b> names' } });

    expect(textOf(error)).to.include('No <b>bold</b> names');
    expect(error.querySelector('b')).to.equal(null);
  });

  it('gives way to the status when it is an HTML page', async () => {
    const body = '<!doctype html><h1>Traceback</h1>';
    const text = textOf(await shownError({ headers: { 'content-type': 'text/html' }, body }));

    expect(text).to.include('422');
    expect(text).not.to.match(/Traceback|</);
  });
});
