import axios from 'axios';
import { expect } from 'chai';
import {
  afterTest,
  createUploadServer,
  digestOf,
  mount,
  randomFile,
  setUpPieces,
  sleep,
  untilStates,
} from '../../support/page/index.js';

const partNumbers = (requests) => requests.map(({ url }) => Number(/partNumber=(\d+)/.exec(url)![1]));
const stepsOf = async (server) =>
  (await server.requests()).map(({ method, url }) => `${method} ${url.split(/[/?]/)[1]}`);

describe('S3', () => {
  for (const [variant, method] of [
    ['s3', 'PUT'],
    ['s3-post', 'POST'],
  ] as const) {
    it(`sends a small file in one presigned ${method}, with the signed type and no unsigned field`, async () => {
      const server = await createUploadServer();
      const element = await mount({ ...server.attributes(variant), fields: '{"album": "1"}', retries: 0 });
      const file = randomFile('a b.png', 1000, 'image/png');
      const [upload] = element.addFiles([file]);
      await untilStates(element, 'done');
      expect(await stepsOf(server)).to.deep.equal([`GET ${variant}`, `${method} bucket`]);
      const query = new URL((await server.requests())[0]!.url, server.origin).searchParams;
      expect(Object.fromEntries(query)).to.deep.equal({
        filename: 'a b.png',
        type: 'image/png',
        'metadata[album]': '1',
        _: element.uploads[0]!.id,
      });
      expect(upload!.response!.reference).to.match(/^[\da-f-]{36}\/a b\.png$/);
      expect(await server.stored(upload!)).to.deep.equal(await digestOf(file));
    });

    it(`shows the bucket’s words when it refuses the signature of a ${method}`, async () => {
      const server = await createUploadServer();
      const element = await mount({ protocol: 's3', retries: 0 });
      // Signed for another type than the file's, and with a field that the policy lacks.
      element.s3 = {
        async signUpload() {
          const signed = await (await fetch(`${server.origin}/${variant}/params?filename=a&type=text/plain`)).json();
          return { ...signed, fields: { ...signed.fields, unsigned: '1' } };
        },
      };
      const [upload] = element.addFiles([randomFile('a', 10, 'image/png')]);
      await untilStates(element, 'failed');
      expect(upload!.error!.status).to.equal(403);
      expect(upload!.error!.message).to.match(/signature we calculated|"unsigned" is not as the policy says/);
      expect(await server.names()).to.deep.equal([]);
    });
  }

  it('sends parts in parallel up to the concurrency', async () => {
    const { server, start, untilHeld, pieces, expectStored } = await setUpPieces('s3', { concurrency: 3 });
    await server.intercept({ method: 'PUT', hold: true, times: 3 });
    start();
    await untilHeld(3);
    await sleep(150);
    expect(partNumbers(await pieces())).to.have.members([1, 2, 3]);
    await server.release();
    await expectStored();
  });

  it('sends only the failed part again, out of order', async () => {
    const { server, start, pieces, expectStored } = await setUpPieces('s3', { concurrency: 4 });
    await server.intercept({ method: 'PUT', url: 'partNumber=1&', reply: { status: 500 } });
    start();
    await expectStored();
    expect(partNumbers(await pieces()).sort()).to.deep.equal([1, 1, 2, 3, 4]);
  });

  it('works with the application’s own functions and no endpoint', async () => {
    const { server, element, start, expectStored } = await setUpPieces('s3');
    element.removeAttribute('endpoint');
    const calls: string[] = [];
    async function route(step: string, method: string, path: string, json?: object) {
      calls.push(step);
      return (await fetch(`${server.origin}/s3/multipart${path}`, { method, body: JSON.stringify(json) })).json();
    }
    element.s3 = {
      createMultipart: ({ name }) => route('create', 'POST', '', { filename: name }),
      signPart: (_, { key, uploadId, partNumber }) =>
        route(`${partNumber}`, 'GET', `/${uploadId}/${partNumber}?key=${key}`),
      completeMultipart: (_, { key, uploadId, parts }) =>
        route('complete', 'POST', `/${uploadId}/complete?key=${key}`, { parts }),
    };
    await server.intercept({ method: 'PUT', skip: 2, reply: { status: 503 } });
    const upload = start();
    await expectStored();
    expect(calls).to.deep.equal(['create', '1', '2', '3', '3', '4', 'complete']);
    expect(upload.response!.body).to.have.property('location');
  });

  it('gives the application’s headers and cookies to the signing routes, and never to the bucket', async () => {
    document.cookie = 'session=secret; path=/';
    document.cookie = 'XSRF-TOKEN=secret; path=/';
    afterTest(() => ['session', 'XSRF-TOKEN'].forEach((name) => (document.cookie = `${name}=; path=/; max-age=0`)));
    const { server, element, file } = await setUpPieces('s3', {
      headers: '{"Authorization": "secret"}',
      'with-credentials': '',
      'with-xsrf-token': '',
      'idempotency-key': '',
      retries: 0,
    });
    // The bucket is named by the other loopback name, so this puts it on the host that the cookies are for.
    element.endpoint = `${server.origin.replace('127.0.0.1', 'localhost')}/s3`;
    element.axios = axios.create({ headers: { 'X-Instance': 'secret' }, withCredentials: true });
    element.addFiles([file, randomFile()]);
    await untilStates(element, 'done', 'done');

    for (const { headers } of await server.requests(undefined, '^/s3')) {
      expect(headers).to.include({ authorization: 'secret', 'x-instance': 'secret', 'x-xsrf-token': 'secret' });
    }
    const toBucket = await server.requests(undefined, '^/bucket');
    expect(toBucket).to.have.length(5);
    for (const { headers } of toBucket) {
      expect(headers.host).to.include(location.hostname);
      expect(JSON.stringify(headers)).not.to.match(/secret|idempotency/);
    }
  });

  it('says at once that the bucket does not expose ETag', async () => {
    const { server, element, start, pieces } = await setUpPieces('s3');
    await server.intercept({ method: 'PUT', times: 100, rewrite: { 'access-control-expose-headers': ['ETag', ''] } });
    const upload = start();
    await untilStates(element, 'failed');
    expect(upload.error!.message).to.include('ETag').and.include('ExposeHeaders');
    expect(await pieces()).to.have.length(1);
  });

  const ERRORS_IN_SUCCESS = {
    XML: '<?xml version="1.0"?>\n<Error><Code>InternalError</Code><Message>Try again.</Message></Error>',
    JSON: '{"error": "Try again."}',
  };
  for (const [format, body] of Object.entries(ERRORS_IN_SUCCESS)) {
    it(`does not take a 200 with an error in ${format} for a finished Complete`, async () => {
      const { server, element, start, pieces, expectStored } = await setUpPieces('s3', { retries: 1 });
      await server.intercept({ url: '/complete', times: 2, reply: { status: 200, body } });
      const upload = start();
      await untilStates(element, 'failed');
      expect(upload.error!.message).to.include('Try again.');
      expect(upload.progress.percent).to.be.below(100);

      upload.retry();
      await expectStored();
      expect(await pieces()).to.have.length(4);
    });
  }

  it('takes NoSuchUpload for success after a Complete whose reply was lost', async () => {
    const { server, start, pieces, expectStored } = await setUpPieces('s3');
    await server.intercept({ url: '/complete', loseReply: true });
    start();
    await expectStored();
    expect((await server.requests('POST', '/complete')).at(-1)!.status).to.equal(404);
    expect(await pieces()).to.have.length(4);
  });

  it('starts over when the upload is gone at its first Complete', async () => {
    const { server, start, pieces, expectStored } = await setUpPieces('s3');
    await server.intercept({ url: '/complete', reply: { status: 404, body: 'NoSuchUpload' } });
    start();
    await expectStored();
    expect(await pieces()).to.have.length(8);
  });

  it('signs again when a URL expired during a pause, and keeps the finished parts', async () => {
    const { server, element, startAndHold, pieces, expectStored } = await setUpPieces(
      's3',
      {},
      { signatureSeconds: 3 },
    );
    const upload = await startAndHold();
    upload.pause();
    const stale = (await pieces())[2]!;
    await sleep(3100);
    const refusal = await fetch(`http://${stale.headers.host}${stale.url}`, { method: 'PUT', body: 'late' });
    expect(await refusal.text()).to.include('expired');
    await server.release();
    await untilStates(element, 'paused');

    upload.resume();
    await expectStored();
    const sent = (await pieces()).filter(({ headers }) => headers['content-length'] !== '4');
    expect(partNumbers(sent)).to.deep.equal([1, 2, 3, 3, 4]);
    expect(sent[3]!.url).not.to.equal(stale.url);
  });
});
