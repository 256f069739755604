import { expect } from 'chai';
import axios from 'axios';
import oldAxios from 'axios-1.6';
import {
  clickInRow,
  createEndpoint,
  createUploadServer,
  digestOf,
  eventually,
  MEGABYTE,
  mount,
  openProxy,
  part,
  randomFile,
  setUpPieces,
  skipTime,
  textOf,
  untilStates,
} from '../../support/page/index.js';

const lengthsOf = (requests) => requests.map(({ headers }) => Number(headers['content-length']));

describe('a 200 with an error in it', () => {
  for (const attributes of [
    {},
    { protocol: 'raw' },
    { protocol: 'chunked' },
    { protocol: 'filepond' },
    { 'files-per-request': 2 },
  ]) {
    it(`fails with its reason: ${JSON.stringify(attributes)}`, async () => {
      const endpoint = await createEndpoint([{ body: { error: 'The disk is full.' } }]);
      const element = await mount({ endpoint: endpoint.url, ...attributes });
      const [upload] = element.addFiles([randomFile()]);
      await untilStates(element, 'failed');
      expect(upload.error.message).to.equal('The disk is full.');
    });
  }

  it('is a success if isSuccess says so', async () => {
    const element = await mount({ endpoint: (await createEndpoint([{ body: { error: 'Only a hint.' } }])).url });
    element.isSuccess = () => true;
    await element.addFiles([randomFile()])[0].finished;
  });

  it('is what blueimp’s handler gives to content-range', async () => {
    const server = await createUploadServer();
    const element = await mount({ ...server.attributes('blueimp'), 'chunk-format': 'content-range' });
    element.addFiles([randomFile()]);
    await untilStates(element, 'failed');
  });
});

describe('a redirect', () => {
  for (const [status, steps, state] of [
    [301, [{ body: [] }], 'failed'],
    [302, [{ body: { count: 0, results: [] } }], 'failed'],
    [301, [{ body: 'Send files here.' }], 'failed'],
    [303, [{ body: { id: 7, name: 'sample.bin' } }], 'done'],
    [307, [{ body: 'Stored.' }, { status: 405 }], 'done'],
    [308, [{ status: 204, body: '' }], 'done'],
  ]) {
    it(`by ${status} to ${JSON.stringify(steps[0].body)} is ${state}`, async () => {
      const target = await createEndpoint(steps);
      const element = await mount({
        endpoint: (await createEndpoint([{ status, headers: { location: target.url } }])).url,
      });
      const [upload] = element.addFiles([randomFile()]);
      await untilStates(element, state);
      if (state === 'failed') expect(upload.error.message).to.include(`redirects to ${location.origin}${target.url}`);
    });
  }
});

describe('tus', () => {
  it('does not take a full offset for a yes after the last PATCH was refused', async () => {
    const { server, element, start } = await setUpPieces('tus', { 'chunk-size': '1 MB', retries: 2 });
    await server.intercept({ method: 'PATCH', times: 9, status: 500 });
    start();
    await untilStates(element, 'failed');
  });

  it('sends a file again whose finishing failed once', async () => {
    const { server, start, expectStored } = await setUpPieces('tus');
    await server.intercept({ method: 'PATCH', skip: 3, status: 500 });
    start();
    await expectStored();
    expect(await server.requests('POST')).to.have.length(2);
  });

  it('waits out a lock without spending retries', async () => {
    const { server, start, expectStored } = await setUpPieces('tus', { retries: 1 });
    await server.intercept({ method: 'PATCH', skip: 1, reply: { status: 423 } });
    await server.intercept({ method: 'HEAD', times: 6, reply: { status: 423 } });
    start();
    await expectStored();
    expect(await server.requests('POST')).to.have.length(1);
  });

  for (const status of [400, 409, 500]) {
    it(`starts afresh on Retry when the upload’s URL only answers ${status}`, async () => {
      const { server, element, startAndHold, expectStored } = await setUpPieces('tus', { retries: 1 });
      const upload = await startAndHold();
      await server.intercept({ url: (await server.requests('PATCH'))[0].url, times: 99, reply: { status } });
      await server.release();
      await untilStates(element, 'failed');
      upload.retry();
      await expectStored();
    });
  }

  it('starts from an upload URL that the application has, for one file only', async () => {
    const server = await createUploadServer();
    const file = randomFile();
    const headers = { 'Tus-Resumable': '1.0.0', 'Upload-Length': String(file.size) };
    const url = (await fetch(`${server.origin}/tus`, { method: 'POST', headers })).headers.get('location');
    const element = await mount({ protocol: 'tus', 'upload-url': url });
    const [upload] = element.addFiles([file, randomFile()]);
    await untilStates(element, 'done', 'failed');
    expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
  });
});

describe('a default chunk', () => {
  for (const [variant, size, most] of [
    ['plupload', 3e6, 2 ** 21],
    ['dropzone', 5e6, 2 ** 21 + 2000],
    ['resumable', 3e6, 2 ** 21 + 2000],
    ['tus', 31e6, 30e6],
  ]) {
    it(`suits the usual limits on ${variant}`, async () => {
      const server = await createUploadServer();
      await (await mount(server.attributes(variant))).addFiles([new File([new Uint8Array(size)], 'a')])[0].finished;
      expect(Math.max(...lengthsOf(await server.requests()))).to.be.at.most(most);
    });
  }

  for (const [variant, method] of [
    ['tus', 'PATCH'],
    ['plupload', 'POST'],
    ['dropzone', 'POST'],
    ['content-range', 'PUT'],
  ]) {
    it(`halves on a 413, on ${variant}`, async () => {
      const server = await createUploadServer();
      await server.intercept({ method, times: 2, reply: { status: 413 } });
      const file = randomFile('a.bin', 2 * MEGABYTE);
      const [upload] = (await mount({ ...server.attributes(variant), retries: 0 })).addFiles([file]);
      await upload.finished;
      expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
      expect(lengthsOf(await server.requests(method)).map((bytes) => Math.round(bytes / 1e5))).to.deep.equal([
        20, 10, 5, 5, 5, 5,
      ]);
    });
  }

  it('gives way to an explicit size, even under max-speed', async () => {
    const { start, expectStored, pieces } = await setUpPieces('tus', { 'chunk-size': 300_000, 'max-speed': '1 MB/s' });
    start();
    await expectStored();
    expect(lengthsOf(await pieces())).to.deep.equal([300_000, 100_000]);
  });
});

describe('a fault that passes', () => {
  it('is retried when a CDN reports it', async () => {
    const endpoint = await createEndpoint([{ status: 520 }, { status: 524 }, {}]);
    await (await mount({ endpoint: endpoint.url, 'retry-delay': 0 })).addFiles([randomFile()])[0].finished;
  });

  it('is retried when an s3 function’s own call meets it', async () => {
    const bucket = await createEndpoint([{ body: '' }]);
    const signer = await createEndpoint([{ status: 503 }, { body: { url: bucket.url } }]);
    const element = await mount({ protocol: 's3', 'retry-delay': 0 });
    element.s3 = { signUpload: async () => (await axios.post(signer.url)).data };
    await element.addFiles([randomFile()])[0].finished;
  });

  it('ends whole when the signer hides behind a bare 500 that the bucket has dropped the upload', async () => {
    const { server, startAndHold, untilHeld, expectStored } = await setUpPieces('s3');
    await server.intercept({ url: '/complete', hold: true, reply: { status: 500 } });
    await server.intercept({ method: 'GET', url: '/multipart/[^/]+\\?', times: 9, reply: { status: 500 } });
    await startAndHold();
    await server.release();
    await eventually(async () => expect(await server.requests('POST', '/complete')).to.have.length(1));
    await untilHeld();
    await server.restart();
    await server.release();
    await expectStored();
  });
});

describe('the application’s axios', () => {
  for (const [version, library] of Object.entries({ 'the newest': axios, '1.6': oldAxios })) {
    it(`works on tus with a base URL on another origin, however it is set up: ${version}`, async () => {
      const { server, element, start, expectStored } = await setUpPieces('tus', { endpoint: '/tus' });
      element.axios = library.create({
        adapter: 'fetch',
        baseURL: server.origin,
        allowAbsoluteUrls: false,
        responseType: 'blob',
        headers: { 'X-Own': '1' },
      });
      await server.intercept({ method: 'POST', rewrite: { location: ['^http://[^/]+', ''] } });
      start();
      await expectStored();
      expect((await server.requests()).map(({ headers }) => headers['x-own']).join('')).to.equal('11111');
    });
  }
});

describe('a session of content-range', () => {
  it('is opened once, and continued after a pause', async () => {
    const { server, element, startAndHold, expectStored } = await setUpPieces('content-range');
    let sessions = 0;
    element.endpoint = () => `${server.origin}/chunked/content-range?upload_id=${++sessions}`;
    const upload = await startAndHold();
    upload.pause();
    await server.release();
    await eventually(() => expect(upload.progress.speed).to.equal(0));
    await server.intercept({ method: 'PUT', reply: { status: 503 } });
    upload.resume();
    await expectStored();
    expect(sessions).to.equal(1);
  });

  it('starts again at the first byte after a first 308 without Range', async () => {
    const { server, start, expectStored } = await setUpPieces('content-range');
    await server.intercept({ method: 'PUT', reply: { status: 308 } });
    start();
    await expectStored();
  });
});

describe('a row that would never end', () => {
  it('says that the server is silent, and offers Retry and Cancel', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }, {}]);
    const element = await mount({ endpoint: endpoint.url });
    const [upload] = element.addFiles([randomFile()]);
    await untilStates(element, 'waiting');
    upload.retry();
    expect(upload.state).to.equal('waiting');
    skipTime(31_000);
    await eventually(() => expect(textOf(part(element, 'status'))).to.match(/^No answer from the server for 3\d sec/));
    part(part(element, 'item'), 'button cancel');
    await clickInRow(element, 'retry');
    await untilStates(element, 'done');
  });

  it('says that the server is gone while the browser is online', async () => {
    const proxy = await openProxy((await createEndpoint([], { crossOrigin: true })).url);
    const element = await mount({ endpoint: proxy.url });
    await element.addFiles([randomFile()])[0].finished;
    element.clear();
    await proxy.darken();
    element.addFiles([randomFile()]);
    await untilStates(element, 'offline');
    skipTime(6000);
    await eventually(() => expect(textOf(part(element, 'status'))).to.equal('The server cannot be reached'));
    await proxy.darken(false);
    await clickInRow(element, 'retry');
    await untilStates(element, 'done');
  });
});
