import { expect } from 'chai';
import type { Step } from '../../support/server/script.js';
import { createEndpoint, mount, randomFiles, skipTime, untilStates } from '../../support/page/index.js';

const WAYS = {
  form: {},
  raw: { protocol: 'raw' },
  chunked: { protocol: 'chunked' },
  filepond: { protocol: 'filepond' },
  'a bundle': { 'files-per-request': 2 },
};

/** Sends two files, and gives how each ended and the number of requests. */
async function send(steps: Step[], attributes: object, prepare?: (element) => unknown) {
  const endpoint = await createEndpoint(steps);
  const element = await mount({ endpoint: endpoint.url, 'retry-delay': 0, concurrency: 1, ...attributes });
  prepare?.(element);
  const uploads = element.addFiles(randomFiles(2));
  await Promise.allSettled(uploads.map(({ finished }) => finished));
  return [...uploads.map(({ state, error }) => error?.message ?? state), (await endpoint.arrivals()).length];
}

for (const [way, attributes] of Object.entries(WAYS)) {
  const requests = way === 'a bundle' ? 1 : 2;

  describe(`a 2xx to ${way}`, () => {
    const withCode = { ...attributes, 'success-when': 'code=200' };

    it('fails with the reason when success-when does not hold', async () => {
      const outcome = await send([{ body: { code: 500, msg: 'No room.' } }], withCode);
      expect(outcome).to.deep.equal(['No room.', 'No room.', requests]);
    });

    it('is done when success-when holds, whatever else it says', async () => {
      const outcome = await send([{ body: { code: 200, error: 'No thumbnail.' } }], withCode);
      expect(outcome).to.deep.equal(['done', 'done', requests]);
    });

    it('is done when it is a 201 with remarks', async () => {
      const body = { id: 7, errors: ['Row 2 of 1.bin is empty.', 'Row 5 has no date.'] };
      expect(await send([{ status: 201, body }], attributes)).to.deep.equal(['done', 'done', requests]);
    });

    it('is not sent again when isSuccess meets a network fault', async () => {
      const fault = (element) => (element.isSuccess = () => Promise.reject(new TypeError('Failed to fetch')));
      const [first, , count] = await send([{}], attributes, fault);
      expect(first).not.to.equal('done');
      expect(count).to.equal(requests);
    });

    it('is not sent again when the rest of the reply never comes', async () => {
      const endpoint = await createEndpoint([{ hold: 'mid-reply', body: { id: 'a'.repeat(4000) } }]);
      const element = await mount({ endpoint: endpoint.url, 'retry-delay': 0, 'response-timeout': 100, ...attributes });
      element.addFiles(randomFiles(2));
      await endpoint.untilStates(...Array(requests).fill('held'));
      await untilStates(element, 'receiving', 'receiving');
      skipTime(101_000);
      await untilStates(element, 'failed', 'failed');
      expect(await endpoint.arrivals()).to.have.length(requests);
    });
  });
}

describe('success-when', () => {
  it('fails a firewall’s page', async () => {
    const page = { headers: { 'content-type': 'text/html' }, body: '<html><h1>Request blocked</h1></html>' };
    const [first, , requests] = await send([page], { 'success-when': 'data.id' });
    expect(first).to.match(/did not|refused/);
    expect(requests).to.equal(2);
  });

  it('gives way to isSuccess', async () => {
    const accept = (element) => (element.isSuccess = () => true);
    expect(await send([{}], { 'success-when': 'id' }, accept)).to.deep.equal(['done', 'done', 2]);
  });

  it('asks for a bare path only of the last chunk, and for a value of every chunk', async () => {
    const chunks = { protocol: 'chunked', 'chunk-size': 500 };
    const withId = [{}, { body: { id: 1 } }, {}, { body: { message: 'Not joined.' } }];
    expect(await send(withId, { ...chunks, 'success-when': 'id' })).to.deep.equal(['done', 'Not joined.', 4]);
    const withCode = [{ body: { code: 0 } }, { body: { code: 0 } }, { body: { code: 9, msg: 'No room.' } }];
    expect(await send(withCode, { ...chunks, 'success-when': 'code=0' })).to.deep.equal(['done', 'No room.', 3]);
  });

  it('judges each entry of a bundle’s list', async () => {
    const body = { files: [{ code: 200 }, { code: 500, msg: 'No room.' }] };
    const outcome = await send([{ body }], { 'files-per-request': 2, 'success-when': 'code=200' });
    expect(outcome).to.deep.equal(['done', 'No room.', 1]);
  });

  for (const [rule, body] of [
    ['code', '<html>Blocked</html>'],
    ['code=1', '<html>Blocked</html>'],
    ['code=1', ''],
    ['code=1', { message: 'Blocked' }],
  ]) {
    it(`${rule} fails a file whose middle chunk was answered with ${JSON.stringify(body)}`, async () => {
      const steps = [{ body: { code: 1 } }, { body }, { body: { code: 1 } }];
      const [first, second] = await send(steps, { protocol: 'chunked', 'chunk-size': 400, 'success-when': rule });
      expect([first === 'done', second]).to.deep.equal([false, 'done']);
    });
  }

  it('neither believes nor acts on a few of a bundle’s names under an unknown key', async () => {
    const body = { code: 0, data: { errFiles: ['1.bin'] } };
    const outcome = await send([{ body }], { 'files-per-request': 2, 'success-when': 'code=0' });
    expect([outcome.includes('done'), outcome.at(-1)]).to.deep.equal([false, 1]);
  });

  it('lets an entry refuse its file in a reply that has succeeded as a whole', async () => {
    const body = { code: 0, data: [{ id: 1 }, { success: false, error: 'Virus' }] };
    const outcome = await send([{ body }], { 'files-per-request': 2, 'success-when': 'code=0' });
    expect(outcome).to.deep.equal(['done', 'Virus', 1]);
  });

  it('gives the reason of a refusal that comes with an empty list', async () => {
    const body = { code: 500, msg: 'No room.', files: [] };
    const outcome = await send([{ body }], { 'files-per-request': 2, 'success-when': 'code=200' });
    // The reply says that neither was stored, so each is tried alone.
    expect(outcome).to.deep.equal(['No room.', 'No room.', 3]);
  });
});

describe('value-from', () => {
  it('does not vouch for a file of a bundle that has an error of its own', async () => {
    const body = { id: 7, errors: [{ name: '1.bin', message: 'Virus' }] };
    const outcome = await send([{ body }], { 'files-per-request': 2, 'value-from': 'id' });
    expect(outcome.toSorted()).to.deep.equal([1, 'Virus', 'done']);
  });

  it('is evidence beside an error', async () => {
    const steps = [{ body: { id: 1, error: 'No thumbnail.' } }, { body: { error: 'No room.' } }];
    expect(await send(steps, { 'value-from': 'id' })).to.deep.equal(['done', 'No room.', 2]);
  });
});

describe('a bundle that was answered 200', () => {
  for (const body of [[], { data: [] }, { results: [], message: 'Queued' }]) {
    it(`is done, once, with ${JSON.stringify(body)}`, async () => {
      expect(await send([{ body }], WAYS['a bundle'])).to.deep.equal(['done', 'done', 1]);
    });
  }

  for (const body of [{ urls: ['/1'] }, [{ id: 1 }]]) {
    it(`is not sent again when ${JSON.stringify(body)} does not say which file is missing`, async () => {
      const [first, second, requests] = await send([{ body }], WAYS['a bundle']);
      for (const message of [first, second]) expect(message).to.include('List every file');
      expect(requests).to.equal(1);
    });
  }
});

describe('a 2xx to a bundle that has stored some of it', () => {
  const records = [{ id: 1 }, { id: 2 }];
  for (const [expected, step, attributes] of [
    [[true, true], { body: { files: records, errors: ['No thumbnails.'] } }],
    [[false, false], { body: { success: false, files: records } }],
    [[false, false], { status: 201, body: { id: 9, rejected: [{ index: 1 }] } }],
    [[false, false], { status: 201, body: { id: 9, items: [{ name: '1.bin', remark: 'Small' }] } }],
    [[true, false], { body: { code: 0, data: [{ id: 1 }, { error: 'Virus' }] } }, { 'success-when': 'code=0' }],
    [[true, false], { body: { data: [{ id: 1 }, { id: null, msg: 'Virus' }] } }, { 'value-from': 'id' }],
  ]) {
    it(`is not sent again, and is done only where that is sure: ${JSON.stringify(step.body)}`, async () => {
      const [first, second, requests] = await send([step], { 'files-per-request': 2, ...attributes });
      expect([first === 'done', second === 'done', requests]).to.deep.equal([...expected, 1]);
    });
  }
});
