import { expect } from 'chai';
import {
  createEndpoint,
  digestOf,
  eventually,
  MEGABYTE,
  mount,
  part,
  randomFile,
  randomFiles,
  recordEvents,
  textOf,
  untilStates,
} from '../support/page/index.js';

describe('retrying', () => {
  for (const status of [429, 503]) {
    it(`waits as long as the Retry-After of a ${status}, then sends the whole body again`, async () => {
      const endpoint = await createEndpoint([{ status, headers: { 'retry-after': '2' } }, {}]);
      const element = await mount({ endpoint: endpoint.url });
      const file = randomFile('a.bin', MEGABYTE);
      element.addFiles([file]);
      await eventually(() => expect(textOf(part(part(element, 'item retrying'), 'status'))).to.match(/\d/));
      await untilStates(element, 'done');

      const [first, second] = await endpoint.arrivals();
      // The browser's timer and the server's clock may round differently.
      expect(second.startedAtMs - first.answeredAtMs).to.be.at.least(1990);
      expect(second.file).to.include(await digestOf(file));
    });
  }

  it('holds the other files too during a Retry-After', async () => {
    const endpoint = await createEndpoint([{ status: 429, headers: { 'retry-after': '1' } }, {}]);
    const element = await mount({ endpoint: endpoint.url, concurrency: 1 });
    element.addFiles(randomFiles(2));
    await untilStates(element, 'done', 'done');

    const [first, second] = await endpoint.arrivals();
    expect(second.startedAtMs - first.answeredAtMs).to.be.at.least(990);
  });

  for (const protocol of ['form', 'raw']) {
    it(`sends the whole ${protocol} body again after a reset`, async () => {
      const endpoint = await createEndpoint([{ resetAtByte: MEGABYTE }, {}]);
      const element = await mount({ endpoint: endpoint.url, protocol });
      const events = recordEvents(element);
      const file = randomFile('a.bin', 3 * MEGABYTE);
      element.addFiles([file]);
      await untilStates(element, 'done');

      await endpoint.untilStates('reset', 'answered');
      expect(events.details('upload-state').map(({ previous }) => previous)).to.include('retrying');
      expect((await endpoint.arrivals())[1].file).to.include(await digestOf(file));
    });
  }

  it('does not retry a 401 by itself', async () => {
    const endpoint = await createEndpoint([{ status: 401 }, {}]);
    const element = await mount({ endpoint: endpoint.url });
    const [upload] = element.addFiles([randomFile()]);
    await untilStates(element, 'failed');

    expect(upload.error).to.include({ code: 'http', status: 401 });
    await endpoint.untilStates('answered');
  });

  it('asks for a fresh token when shouldRetry allows a 401', async () => {
    const endpoint = await createEndpoint([{ status: 401 }, {}]);
    const element = await mount({ endpoint: endpoint.url });
    const tokens = ['stale', 'fresh'];
    element.headers = async () => ({ Authorization: `Bearer ${tokens.shift()}` });
    element.shouldRetry = (error) => error.status === 401;
    element.addFiles([randomFile()]);
    await untilStates(element, 'done');

    const sent = (await endpoint.arrivals()).map(({ headers }) => headers.authorization);
    expect(sent).to.deep.equal(['Bearer stale', 'Bearer fresh']);
  });

  it('keeps one Idempotency-Key through the tries of a file, and gives the next file another', async () => {
    const endpoint = await createEndpoint([{ status: 503, headers: { 'retry-after': '0' } }, {}]);
    const element = await mount({ endpoint: endpoint.url, 'idempotency-key': '' });
    element.addFiles([randomFile('a.bin')]);
    await untilStates(element, 'done');
    element.addFiles([randomFile('b.bin')]);
    await endpoint.untilStates('answered', 'answered', 'answered');

    const [first, second, other] = (await endpoint.arrivals()).map(({ headers }) => headers['idempotency-key']);
    expect(first).to.be.a('string').and.to.equal(second);
    expect(other).to.be.a('string').and.not.to.equal(first);
  });
});
