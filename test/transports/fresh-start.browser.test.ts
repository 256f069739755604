import { expect } from 'chai';
import { createEndpoint, mount, randomFile, setUpPieces, untilStates } from '../support/page/index.js';

describe('Retry', () => {
  for (const variant of ['plupload', 'resumable', 'content-range', 'blueimp', 'tus', 'filepond', 'azure']) {
    it(`goes on where ${variant} was refused, and starts afresh when that is refused again`, async () => {
      const { server, element, method, start, pieces, expectStored } = await setUpPieces(variant);
      await server.intercept({ method, skip: 2, times: 2, reply: { status: 400 } });
      const upload = start();
      await untilStates(element, 'failed');
      upload.retry();
      await expectStored();
      const sent = (await pieces()).filter(({ url }) => !url.includes('blocklist'));
      // The question for the offset is a PUT too, and takes the second refusal.
      expect(sent).to.have.length(variant === 'content-range' ? 7 : 8);
    });
  }

  it('starts afresh when FilePond’s server could not join the chunks, and then refuses to tell its offset', async () => {
    const { server, element, start, pieces, expectStored } = await setUpPieces('filepond');
    await server.intercept({ method: 'PATCH', skip: 3, reply: { status: 500 } });
    await server.intercept({ method: 'HEAD', times: 99, reply: { status: 400 } });
    const upload = start();
    await untilStates(element, 'failed');
    expect(await pieces()).to.have.length(4);
    upload.retry();
    await expectStored();
  });

  it('keeps what was sent while the person is signed out', async () => {
    const { server, element, start, pieces, expectStored } = await setUpPieces('plupload');
    await server.intercept({ skip: 2, times: 3, reply: { status: 401 } });
    const upload = start();
    for (let refusals = 0; refusals < 3; refusals++) {
      await untilStates(element, 'failed');
      upload.retry();
    }
    await expectStored();
    expect(await pieces()).to.have.length(7);
  });

  it('starts afresh the second time when an s3 function keeps refusing to complete an upload', async () => {
    const bucket = await createEndpoint([{ body: '', headers: { etag: '"1"' } }]);
    const element = await mount({ protocol: 's3', 'chunk-size': 5 * 2 ** 20 });
    const completed = [];
    let created = 0;
    element.s3 = {
      createMultipart: () => ({ key: 'a', uploadId: String(++created) }),
      signPart: () => ({ url: bucket.url }),
      abortMultipart() {},
      completeMultipart(_, { uploadId }) {
        completed.push(uploadId);
        if (uploadId === '1') throw new Error('InvalidPart');
      },
    };
    const [upload] = element.addFiles([new File([new Uint8Array(6e6)], 'a')]);
    for (let refusals = 0; refusals < 2; refusals++) {
      await untilStates(element, 'failed');
      upload.retry();
    }
    await untilStates(element, 'done');
    expect(completed).to.deep.equal(['1', '1', '2']);
  });
});

describe('a blob with another tool’s uncommitted block', () => {
  for (const length of [4, 60]) {
    it(`is stored when that block’s id has ${length} bytes`, async () => {
      const { server, start, expectStored } = await setUpPieces('azure');
      const block = `${server.origin}/stand-in/azure/pieces.bin?sp=rw&comp=block&blockid=${btoa('a'.repeat(length))}`;
      expect((await fetch(block, { method: 'PUT', body: 'other' })).status).to.equal(201);
      start();
      await expectStored();
    });
  }
});

describe('a try that cannot succeed sends the file at most twice', () => {
  for (const [status, cause] of [
    [404, /service_urls_expire_in/],
    [422, /damaged/],
    [403, /403/],
  ]) {
    it(`when Active Storage’s service always answers ${status}`, async () => {
      const { server, element, start, pieces } = await setUpPieces('active-storage');
      await server.intercept({ method: 'PUT', times: 99, reply: { status } });
      const upload = start();
      await untilStates(element, 'failed');
      expect(upload.error.message).to.match(cause);
      expect(await pieces()).to.have.length(2);
    });
  }

  it('when Active Storage’s service always answers 422, and checksum names the algorithm', async () => {
    const { server, element, start, pieces } = await setUpPieces('active-storage', { checksum: 'md5' });
    await server.intercept({ method: 'PUT', times: 99, reply: { status: 422 } });
    start();
    await untilStates(element, 'failed');
    expect(await pieces()).to.have.length(2);
  });

  it('when a bucket takes no signature', async () => {
    const bucket = await createEndpoint([{ status: 403, body: '<Error><Message>Expired.</Message></Error>' }]);
    const element = await mount({ protocol: 's3', 'retry-delay': 0 });
    element.s3 = { signUpload: () => ({ url: bucket.url }) };
    const [upload] = element.addFiles([randomFile()]);
    await untilStates(element, 'failed');
    expect([upload.error.message, (await bucket.arrivals()).length]).to.deep.equal(['Expired.', 2]);
  });

  for (const [variant, status] of [
    ['tus', 410],
    ['plupload', 404],
    ['filepond', 404],
    ['azure', 403],
  ]) {
    it(`when each ${variant} upload expires before its last piece`, async () => {
      const { server, element, method, start, pieces } = await setUpPieces(variant);
      let signed = 0;
      if (variant === 'azure') element.endpoint = () => `${server.origin}/stand-in/azure/${++signed}?sp=rw`;
      for (const skip of [3, 6, 9]) await server.intercept({ method, skip, reply: { status } });
      start();
      await untilStates(element, 'failed');
      expect(await pieces()).to.have.length(8);
    });
  }
});

describe('an automatic retry of a tus upload in parts', () => {
  it('asks only about the part that was struck', async () => {
    const attributes = { 'parallel-chunks': 4, concurrency: 4 };
    const { server, start, expectStored } = await setUpPieces('tus', attributes);
    await server.intercept({ method: 'PATCH', skip: 3, reply: { status: 503 } });
    await server.intercept({ method: 'POST', skip: 4, reply: { status: 503 } });
    start();
    await expectStored();
    expect(await server.requests('HEAD')).to.have.length(1);
  });
});
