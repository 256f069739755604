import { expect } from 'chai';
import {
  createEndpoint,
  createUploadServer,
  digestOf,
  eventually,
  folderFile,
  mount,
  randomFile,
  setUpPieces,
  STAND_IN_VARIANTS,
  untilStates,
} from '../support/page/index.js';

for (const variant of STAND_IN_VARIANTS) {
  describe(variant, () => {
    it('stores empty, small and large files whole', async () => {
      const server = await createUploadServer();
      const element = await mount({ ...server.attributes(variant), 'chunk-size': 100_000 });
      const files = [
        randomFile('empty', 0),
        randomFile('b.txt', 9, 'text/plain'),
        randomFile('Grüße 写真.bin', 300_000),
      ];
      const uploads = element.addFiles(files);
      await untilStates(element, 'done', 'done', 'done');
      expect(await Promise.all(uploads.map(server.stored))).to.deep.equal(await Promise.all(files.map(digestOf)));
    });

    for (const skip of variant === 'active-storage' ? [0] : [1, 3]) {
      it(`stores the file whole when the reply to piece ${skip + 1} is lost`, async () => {
        const { server, method, start, expectStored } = await setUpPieces(variant);
        await server.intercept({ method, skip, loseReply: true });
        start();
        await expectStored();
      });
    }

    it('ends whole, or fails, when the server loses what it had', async () => {
      const { server, element, method, start, untilHeld, expectStored } = await setUpPieces(variant);
      await server.intercept({ method, skip: variant === 'active-storage' ? 0 : 2, hold: true });
      start();
      await untilHeld();
      await server.restart();
      await server.release();
      await expectStored();
      expect(element.uploads[0].error).to.equal(null);
    });
  });
}

describe('a resumed upload sends no piece twice', () => {
  for (const [title, variant, change] of [
    ['azure', 'azure', (url) => url],
    ['azure, without the permission to read', 'azure', (url) => url.replace('sp=rw', 'sp=w')],
    ['filepond, as Django has it', 'filepond', (url) => `${url}/process/`],
    ['filepond, without HEAD', 'filepond', (url) => `${url}/no-head/process`],
  ]) {
    it(title, async () => {
      const { server, element, method, start, expectStored, pieces } = await setUpPieces(variant);
      element.endpoint = change(element.endpoint);
      await server.intercept({ method, skip: 2, reply: { status: 503 } });
      start();
      await expectStored();
      expect((await pieces()).filter(({ url }) => !url.includes('blocklist'))).to.have.length(5);
    });
  }
});

describe('azure', () => {
  it('sends blocks side by side, without the application’s headers, to the one blob that a function named', async () => {
    const { server, element, start, untilHeld, expectStored } = await setUpPieces('azure', { concurrency: 3 });
    element.endpoint = () => `${server.origin}/stand-in/azure/${Math.random()}?sp=rw`;
    element.headers = { Authorization: 'secret' };
    await server.intercept({ method: 'PUT', times: 3, hold: true });
    await server.intercept({ method: 'PUT', reply: { status: 503 } });
    start();
    await untilHeld(3);
    await server.release();
    await expectStored();
    const requests = await server.requests();
    expect(new Set(requests.map(({ url }) => url.split('?')[0])).size).to.equal(1);
    expect(JSON.stringify(requests)).not.to.include('secret');
  });
});

describe('filepond', () => {
  it('sends its metadata and the file before any fields, as FilePond does', async () => {
    const endpoint = await createEndpoint([{ body: 'id', keepBody: true }]);
    const element = await mount({ protocol: 'filepond', endpoint: endpoint.url, fields: '{"album":1}' });
    await element.addFiles([folderFile('trip/a.txt', 0)])[0].finished;
    const [{ body }] = await endpoint.arrivals();
    expect(body.match(/(?<=; name=")\w+/g)).to.deep.equal(['filepond', 'filepond', 'relativePath', 'album']);
  });

  it('reverts a cancelled transfer', async () => {
    const { server, startAndHold } = await setUpPieces('filepond');
    (await startAndHold()).cancel();
    await eventually(async () => expect((await server.requests('DELETE'))[0]?.status).to.equal(204));
  });
});

describe('active-storage', () => {
  it('takes its endpoint from the input', async () => {
    const { endpoint } = (await createUploadServer()).attributes('active-storage');
    const element = await mount(
      { protocol: 'active-storage' },
      `<input type="file" data-direct-upload-url="${endpoint}">`,
    );
    const { body, reference } = await element.addFiles([randomFile()])[0].finished;
    expect(reference).to.equal(body.signed_id);
  });
});
