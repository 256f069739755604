import { expect } from 'chai';
import {
  afterTest,
  createUploadServer,
  digestOf,
  engine,
  eventually,
  LARGER_THAN_BUFFERS,
  MEGABYTE,
  mount,
  randomFile,
  setUpPieces,
  sleep,
  untilStates,
} from '../../support/page/index.js';

const methodsOf = async (server) => (await server.requests()).map(({ method }) => method).join(' ');

describe('tus', () => {
  it('creates the upload with its length and metadata, and gives its URL as the reference', async () => {
    const { server, element, file, start, expectStored } = await setUpPieces('tus');
    element.fields = { album: 'Überblick' };
    const upload = start();
    await expectStored();
    const [creation, patch] = await server.requests();
    expect(creation!.headers).to.include({ 'tus-resumable': '1.0.0', 'upload-length': String(file.size) });
    expect(creation!.headers['upload-metadata']!.split(',')).to.include.members([
      `filename ${btoa('pieces.bin')}`,
      'album w5xiZXJibGljaw==',
    ]);
    expect(upload.response!.reference).to.equal(server.origin + patch!.url);
  });

  it('goes on from the server’s offset after a pause in mid-chunk', async () => {
    const server = await createUploadServer({ conditions: { bytesPerSecond: 10 * MEGABYTE } });
    const element = await mount({ ...server.attributes('tus'), 'chunk-size': '1 GB' });
    const file = randomFile('large.bin', LARGER_THAN_BUFFERS);
    const [upload] = element.addFiles([file]);
    await eventually(() => expect(upload!.progress.loaded).to.be.above(12 * MEGABYTE));
    upload!.pause();
    expect(upload!.progress.speed).to.equal(0);
    await server.simulate({ bytesPerSecond: null });
    upload!.resume();

    await untilStates(element, 'done');
    expect(await server.stored(upload!)).to.deep.equal(await digestOf(file));
    const patches = await server.requests('PATCH', '^/tus');
    expect(patches).to.have.length(2);
    expect(Number(patches[1]!.headers['upload-offset'])).to.be.within(MEGABYTE, file.size - 1);
  });

  for (const status of [409, 423]) {
    it(`asks for the offset again after a ${status}`, async () => {
      const { server, start, expectStored } = await setUpPieces('tus');
      await server.intercept({ method: 'PATCH', skip: 2, reply: { status } });
      start();
      await expectStored();
      expect(await methodsOf(server)).to.equal('POST PATCH PATCH PATCH HEAD PATCH PATCH');
    });
  }

  it('waits while the question for the offset is locked out too', async () => {
    const { server, start, expectStored } = await setUpPieces('tus');
    await server.intercept({ method: 'PATCH', reply: { status: 423 } });
    await server.intercept({ method: 'HEAD', times: 2, reply: { status: 423 } });
    start();
    await expectStored();
    expect(await methodsOf(server)).to.equal('POST PATCH HEAD HEAD HEAD PATCH PATCH PATCH PATCH');
  });

  for (const status of [404, 410]) {
    it(`creates the upload anew after a ${status}`, async () => {
      const { server, start, expectStored } = await setUpPieces('tus');
      await server.intercept({ method: 'PATCH', skip: 1, reply: { status } });
      start();
      await expectStored();
      expect(await methodsOf(server)).to.equal('POST PATCH PATCH POST PATCH PATCH PATCH PATCH');
    });
  }

  it('reads the refusal of a chunk that is larger than the socket buffers', async () => {
    const server = await createUploadServer();
    const element = await mount({ ...server.attributes('tus'), 'chunk-size': '1 GB', retries: 0 });
    await server.intercept({ method: 'POST', rewrite: { location: ['$', 'unknown'] } });
    const [upload] = element.addFiles([new File([new Uint8Array(LARGER_THAN_BUFFERS)], 'large.bin')]);
    await untilStates(element, 'failed');
    // Firefox and WebKit can lose a reply that comes while they are still sending.
    const { status, code } = upload!.error!;
    expect(status ?? code).to.be.oneOf(engine === 'chromium' ? [404] : [404, 'network']);
  });

  it('gives up on a server that loses every upload', async () => {
    const { server, element, start } = await setUpPieces('tus', { retries: 2 });
    await server.intercept({ method: 'PATCH', times: 100, reply: { status: 404 } });
    const upload = start();
    await untilStates(element, 'failed');
    expect(upload.error!.code).to.equal('protocol');
    expect(await server.requests('POST')).to.have.length(3);
  });

  it('creates the upload anew when it expired during a pause', async () => {
    const expiryMs = 1500;
    const { server, startAndHold, expectStored } = await setUpPieces('tus', {}, { expiryMs });
    const upload = await startAndHold();
    upload.pause();
    await server.release();
    await sleep(expiryMs + 50);
    upload.resume();
    await expectStored();
    expect((await server.requests('HEAD'))[0]!.status).to.equal(410);
    expect(await methodsOf(server)).to.match(/HEAD POST PATCH/);
  });

  for (const [kind, pattern] of [
    ['a path', '^http://[^/]+'],
    ['relative to the endpoint', '^http://[^/]+/'],
  ] as const) {
    it(`follows a Location that is ${kind}`, async () => {
      const { server, start, expectStored } = await setUpPieces('tus', { retries: 0 });
      await server.intercept({ method: 'POST', rewrite: { location: [pattern, ''] } });
      start();
      await expectStored();
    });
  }

  for (const header of ['Location', 'Upload-Offset']) {
    it(`names ${header} when the server does not expose it`, async () => {
      const { server, element, start } = await setUpPieces('tus');
      await server.intercept({ times: 100, rewrite: { 'access-control-expose-headers': [`${header}(, |$)`, ''] } });
      const upload = start();
      await untilStates(element, 'failed');
      expect(upload.error!.message).to.include(header).and.include('Access-Control-Expose-Headers');
      expect(await server.requests('POST')).to.have.length(1);
    });
  }

  describe('with a Location on another origin', () => {
    /** The headers of the creation, and of a PATCH, a HEAD and the DELETE. Cookies take no notice of ports. */
    async function headersSent(trusted: boolean) {
      document.cookie = 'session=secret; path=/';
      document.cookie = 'XSRF-TOKEN=secret; path=/';
      afterTest(() => ['session', 'XSRF-TOKEN'].forEach((name) => (document.cookie = `${name}=; path=/; max-age=0`)));
      const other = await createUploadServer();
      const { server, element, file, start } = await setUpPieces('tus', {
        headers: '{"Authorization": "secret"}',
        'with-credentials': '',
        'with-xsrf-token': '',
        'trusted-origins': `https://example.com ${trusted ? other.origin : ''}`,
      });
      const creation = { 'Tus-Resumable': '1.0.0', 'Upload-Length': String(file.size) };
      const location = (await fetch(`${other.origin}/tus`, { method: 'POST', headers: creation })).headers.get(
        'location',
      )!;
      await server.intercept({ method: 'POST', reply: { status: 201, headers: { location } } });
      await other.intercept({ method: 'PATCH', reply: { status: 503 } });
      await other.intercept({ method: 'PATCH', reply: { status: 400 } });
      const upload = start();
      await untilStates(element, 'failed');
      upload.remove();
      await eventually(async () => expect(await methodsOf(other)).to.equal('POST PATCH HEAD PATCH DELETE'));
      return [...(await server.requests()), ...(await other.requests()).slice(1)].map(({ headers }) =>
        Object.keys(headers)
          .filter((name) => headers[name]!.includes('secret'))
          .sort(),
      );
    }
    const SECRETS = ['authorization', 'cookie', 'x-xsrf-token'];

    it('sends it none of the application’s headers or cookies', async () => {
      expect(await headersSent(false)).to.deep.equal([SECRETS, [], [], [], []]);
    });

    it('sends them when it is in trusted-origins', async () => {
      expect(await headersSent(true)).to.deep.equal(Array(5).fill(SECRETS));
    });
  });
});
