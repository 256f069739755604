import { expect } from 'chai';
import {
  createEndpoint,
  eventually,
  MEGABYTE,
  mount,
  part,
  randomFile,
  recordEvents,
  sleep,
  textOf,
  untilStates,
} from '../support/page/index.js';

describe('after the last byte', () => {
  it('waits 10 s for the server, under 100%, with no stall and no retry', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url, 'stall-timeout': 1 });
    const [upload] = element.addFiles([randomFile('a.bin', MEGABYTE)]);
    await untilStates(element, 'waiting');
    const events = recordEvents(element);
    await sleep(10_000);

    expect(events.details('upload-state')).to.have.length(0);
    expect(textOf(part(element, 'status'))).to.match(/Waiting for the server.*\d/);
    expect(textOf(element)).not.to.match(/100%|stalled/i);
    for (const progress of [upload.progress, element.progress]) {
      expect(progress).to.include({ loaded: MEGABYTE, confirmed: 0, stalled: false });
      expect(progress.percent).to.be.below(100);
    }

    await endpoint.release();
    await untilStates(element, 'done');
    await endpoint.untilStates('answered');
    await eventually(() => expect(textOf(part(element, 'summary-percent'))).to.equal('100%'));
  });

  it('is receiving, and not yet done, while a long reply arrives', async () => {
    const body = 'x'.repeat(MEGABYTE);
    const endpoint = await createEndpoint([{ body, hold: 'mid-reply' }]);
    const element = await mount({ endpoint: endpoint.url });
    const [upload] = element.addFiles([randomFile()]);
    await eventually(() => part(element, 'item receiving'));
    expect(upload.progress.percent).to.be.below(100);

    await endpoint.release();
    await untilStates(element, 'done');
    expect(upload.response.body).to.have.length(body.length);
  });

  it('gives up at the response timeout', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url, 'response-timeout': 0.2, retries: 0 });
    const [upload] = element.addFiles([randomFile()]);
    await untilStates(element, 'failed');

    expect(upload.error.code).to.equal('timeout');
  });
});
