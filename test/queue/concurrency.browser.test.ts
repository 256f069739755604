import { expect } from 'chai';
import { TransferError } from '../../src/index.js';
import {
  createEndpoint,
  eventually,
  mount,
  part,
  randomFiles,
  recordEvents,
  sleep,
  textOf,
} from '../support/page/index.js';

/** The most files that were under way at once. */
async function mostAtOnce(element, files) {
  let most = 0;
  element.addEventListener('upload-start', () => {
    const { sending, waiting } = element.transferQueue.counts;
    most = Math.max(most, sending + waiting);
  });
  const events = recordEvents(element);
  element.addFiles(files);
  expect((await events.until('upload-complete')).done).to.have.length(files.length);
  return most;
}

/** A server that is far away, and answers 429 beyond so many requests. */
function distantServer(takes) {
  const server = {
    busy: 0,
    refusals: 0,
    async send(attempt) {
      if (server.busy >= takes) {
        server.refusals++;
        throw new TransferError('http', 'errorHttp', { response: { status: 429, headers: {}, body: '' } });
      }
      const flight = attempt.track(attempt.upload.size);
      server.busy++;
      await sleep(40);
      server.busy--;
      flight.end(true);
      return { status: 200, headers: {}, body: '' };
    },
  };
  return server;
}

describe('concurrency', () => {
  for (const [title, attributes, most] of [
    ['grows when it is unset, and leaves the page a connection over HTTP/1.1', {}, 5],
    ['is exact when it is a number', { concurrency: 4 }, 4],
  ]) {
    it(title, async () => {
      const element = await mount({ endpoint: (await createEndpoint([{ delayMs: 40 }])).url, ...attributes });
      expect(await mostAtOnce(element, randomFiles(60))).to.equal(most);
    });
  }

  it('gives way to a server that takes two at a time, and fails no file', async () => {
    const transport = distantServer(2);
    const element = Object.assign(await mount({ 'retry-delay': 0.05 }), { transport });
    await mostAtOnce(element, randomFiles(80));
    expect(transport.refusals).to.be.within(1, 8);
  });
});

describe('a finished batch', () => {
  it('shows how long it took, and its mean speed', async () => {
    const element = await mount({ endpoint: '/upload' });
    element.addFiles(randomFiles(2));
    await eventually(() => expect(textOf(part(element, 'summary-result'))).to.match(/^\d+ sec at [\d.]+ \w+\/s$/));
  });
});
