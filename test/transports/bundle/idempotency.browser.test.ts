import { expect } from 'chai';
import type { Interception } from '../../support/server/interception.js';
import {
  createEndpoint,
  createUploadServer,
  digestOf,
  mount,
  randomFiles,
  untilStates,
} from '../../support/page/index.js';

/** Sends three files in one request, to a multer that repeats its reply for a key that it knows. */
async function setUp(interceptions: Interception[], { query = '', ...attributes } = {}) {
  const server = await createUploadServer();
  for (const interception of interceptions) await server.intercept(interception);
  const { endpoint, ...rest } = server.attributes('multer');
  const element = await mount({
    ...rest,
    endpoint: endpoint + query,
    'idempotency-key': '',
    'retry-delay': 0.01,
    ...attributes,
  });
  const uploads = element.addFiles(randomFiles(3));
  async function expectStoredOnce(requests: number) {
    await untilStates(element, 'done', 'done', 'done');
    for (const upload of uploads) expect(await server.stored(upload)).to.deep.equal(await digestOf(upload.file));
    expect(await server.multerNames()).to.deep.equal(['1.bin', '2.bin', '3.bin']);
    const keys = (await server.requests()).map(({ headers }) => headers['idempotency-key']);
    expect(keys).to.deep.equal(Array(requests).fill(keys[0]));
  }
  return { server, element, uploads, expectStoredOnce };
}

describe('a bundle with idempotency-key', () => {
  for (const fault of [{ status: 504 }, { status: 500 }, { loseReply: true }]) {
    it(`is stored once after ${JSON.stringify(fault)}, three times`, async () => {
      await (await setUp([{ ...fault, times: 3 }])).expectStoredOnce(4);
    });
  }

  it('goes again whole, under its key, on Retry of one file', async () => {
    const { element, uploads, expectStoredOnce } = await setUp([{ status: 504 }], { retries: 0 });
    await untilStates(element, 'failed', 'failed', 'failed');
    uploads[1].retry();
    await expectStoredOnce(2);
  });

  it('keeps its key when the server is still at work on the first request', async () => {
    const { element, expectStoredOnce } = await setUp([{ status: 504 }, { reply: { status: 409 } }]);
    await untilStates(element, 'failed', 'failed', 'failed');
    element.retry();
    await expectStoredOnce(3);
  });

  it('keeps its key when one file is cancelled before the repeat', async () => {
    const { server, element, uploads } = await setUp([{ status: 504 }], { retries: 0 });
    await untilStates(element, 'failed', 'failed', 'failed');
    uploads[0].remove();
    element.retry();
    await untilStates(element, 'done', 'done');
    expect(element.uploads.map(({ response }) => response.body.originalname)).to.deep.equal(['2.bin', '3.bin']);
    expect(await server.multerNames()).to.have.length(3);
  });

  it('gives a file its own entry of a repeated reply, after another has been removed', async () => {
    const endpoint = await createEndpoint([{ status: 504 }, { body: [{ id: 'a' }, { id: 'b' }] }]);
    const attributes = { 'files-per-request': 2, 'idempotency-key': '', 'value-from': 'id', retries: 0 };
    const element = await mount({ endpoint: endpoint.url, ...attributes });
    const [first, second] = element.addFiles(randomFiles(2));
    await untilStates(element, 'failed', 'failed');
    first.remove();
    second.retry();
    await untilStates(element, 'done');
    expect(second.value).to.equal('b');
  });

  it('gets past a refusal that the server remembers under the key', async () => {
    const endpoint = await createEndpoint([{ body: { code: 9 } }, { body: { code: 9 } }, { body: { code: 0 } }]);
    const attributes = { 'files-per-request': 2, 'idempotency-key': '', 'success-when': 'code=0' };
    const element = await mount({ endpoint: endpoint.url, ...attributes });
    const [first, second] = element.addFiles(randomFiles(2));
    await untilStates(element, 'failed', 'failed');
    first.remove();
    for (const state of ['failed', 'done']) {
      second.retry();
      await untilStates(element, state);
    }
    const keys = (await endpoint.arrivals()).map(({ headers }) => headers['idempotency-key']);
    expect(keys.map((key) => key === keys[0])).to.deep.equal([true, true, false]);
  });

  it('keeps its key through any number of refusals by success-when, once a reply has been lost', async () => {
    const endpoint = await createEndpoint([{ status: 504 }, { body: { code: 9 } }]);
    const attributes = { 'files-per-request': 2, 'idempotency-key': '', 'success-when': 'code=0', retries: 0 };
    const element = await mount({ endpoint: endpoint.url, ...attributes });
    element.addFiles(randomFiles(2));
    for (let tries = 0; tries < 4; tries++) {
      element.retry();
      await untilStates(element, 'failed', 'failed');
    }
    const keys = (await endpoint.arrivals()).map(({ headers }) => headers['idempotency-key']);
    expect(keys).to.deep.equal(Array(4).fill(keys[0]));
  });

  it('is split when its first request is refused', async () => {
    const { server, element } = await setUp([], { query: '?refuse=2.bin' });
    await untilStates(element, 'done', 'failed', 'done');
    expect(await server.multerNames()).to.have.members(['1.bin', '3.bin']);
  });

  it('is split after a refused repeat only when Retry is refused too', async () => {
    const { server, element } = await setUp([{ reply: { status: 503 } }], { query: '?refuse=2.bin' });
    await untilStates(element, 'failed', 'failed', 'failed');
    expect(await server.requests()).to.have.length(2);
    element.retry();
    await untilStates(element, 'done', 'failed', 'done');
  });
});
