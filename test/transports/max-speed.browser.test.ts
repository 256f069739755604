import { expect } from 'chai';
import {
  createQueue,
  createUploadServer,
  digestOf,
  eventually,
  MEGABYTE,
  mount,
  randomFile,
  randomFiles,
  replaceMethod,
  untilStates,
} from '../support/page/index.js';

/** When each request with a file's bytes starts. Only least times are asserted, which no busy machine can break. */
function recordStarts() {
  const startsMs: number[] = [];
  replaceMethod(
    XMLHttpRequest.prototype,
    'send',
    (original) =>
      function (body) {
        if (body instanceof Blob || body instanceof FormData) startsMs.push(performance.now());
        original.call(this, body);
      },
  );
  return startsMs;
}

describe('max-speed', () => {
  for (const variant of ['plupload', 'dropzone', 'content-range', 'tus'] as const) {
    it(`holds two files together to the limit by ${variant}, in chunks of a quarter of a second`, async () => {
      const server = await createUploadServer();
      const element = await mount({ ...server.attributes(variant), 'max-speed': '800 kbit/s' });
      const startsMs = recordStarts();
      const files = randomFiles(2, 50_000);
      const addedMs = performance.now();
      const uploads = element.addFiles(files);
      await untilStates(element, 'done', 'done');

      expect(startsMs).to.have.length(4);
      startsMs.forEach((startMs, index) => expect(startMs - addedMs).to.be.above(250 * (index + 1) - 5));
      expect(await Promise.all(uploads.map(server.stored))).to.deep.equal(await Promise.all(files.map(digestOf)));
    });
  }

  for (const variant of ['form', 'raw', 's3'] as const) {
    it(`paces the starts of whole requests by ${variant}`, async () => {
      const server = await createUploadServer();
      const queue = createQueue(server.attributes(variant), { maxSpeed: '100 kB/s' });
      const startsMs = recordStarts();
      const addedMs = performance.now();
      queue.addFiles(randomFiles(3, 60_000));
      await untilStates(queue, 'done', 'done', 'done');
      expect(startsMs).to.have.length(3);
      startsMs.forEach((startMs, index) => expect(startMs - addedMs).to.be.above(600 * index - 5));
    });
  }

  it('paces the starts of S3 parts', async () => {
    const server = await createUploadServer();
    const queue = createQueue(server.attributes('s3'), { maxSpeed: '5 MiB/s', chunkSize: '5 MiB' });
    const file = randomFile('large.bin', 11 * MEGABYTE);
    const startsMs = recordStarts();
    const addedMs = performance.now();
    await queue.addFiles([file])[0].finished;
    expect(startsMs).to.have.length(3);
    expect(startsMs[2] - addedMs).to.be.above(1000);
  });

  for (const variant of ['plupload', 'content-range', 'tus'] as const) {
    it(`takes a lower limit, and then none, in mid-run by ${variant}`, async () => {
      const server = await createUploadServer();
      const element = await mount({ ...server.attributes(variant), 'max-speed': '100 kB/s' });
      const file = randomFile('large.bin', 5 * MEGABYTE);
      const [upload] = element.addFiles([file]);
      const confirmed = () => upload.progress.confirmed;
      await eventually(() => expect(confirmed()).to.be.above(0));

      element.setAttribute('max-speed', '4 kB/s');
      const handedOver = confirmed() + 25_000;
      await eventually(() => expect(confirmed() % 25_000).to.be.at.least(2000));
      expect(confirmed()).to.be.below(handedOver + 25_000);

      element.removeAttribute('max-speed');
      await untilStates(element, 'done');
      expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
    });
  }

  it('cuts short a large tus request when a limit is set', async () => {
    const server = await createUploadServer({ conditions: { bytesPerSecond: MEGABYTE } });
    const queue = createQueue(server.attributes('tus'));
    const file = randomFile('large.bin', 30 * MEGABYTE);
    const [upload] = queue.addFiles([file]);
    await eventually(() => expect(upload.progress.loaded).to.be.above(0));
    queue.configure({ maxSpeed: 400_000 });
    await eventually(async () => expect(await server.requests('HEAD')).not.to.have.length(0));
    await server.simulate({ bytesPerSecond: null });
    await eventually(async () =>
      expect((await server.requests('PATCH', '^/tus'))[1].headers['content-length']).to.equal('100000'),
    );
    queue.configure({ maxSpeed: 0 });
    await upload.finished;
    expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
  });

  it('does not make the next file wait for a large one that never left', async () => {
    const server = await createUploadServer();
    const headers = ({ name }) => ({ 'X-Note': name === 'large.bin' ? '\n' : 'fine' });
    const queue = createQueue(server.attributes('form'), { maxSpeed: 10_000, headers, concurrency: 1 });
    queue.addFiles([randomFile('large.bin', MEGABYTE), randomFile('small.bin')]);
    await untilStates(queue, 'failed', 'done');
  });

  it('lets a file that waits for the limit be paused or cancelled', async () => {
    const server = await createUploadServer();
    const queue = createQueue(server.attributes('raw'), { maxSpeed: 10 });
    const [, paused, cancelled] = queue.addFiles(randomFiles(3));
    await untilStates(queue, 'done', 'sending', 'sending');
    paused.pause();
    cancelled.cancel();
    queue.configure({ maxSpeed: 0 });
    await queue.addFiles([randomFile('last.bin')])[0].finished;
    await untilStates(queue, 'done', 'paused', 'cancelled', 'done');
    expect(await server.names()).to.deep.equal(['1.bin', 'last.bin']);
  });

  it('is a config error when it could mean bits or bytes', async () => {
    const element = await mount({ endpoint: '/unused', 'max-speed': '8 Mb/s' });
    const [upload] = element.addFiles([randomFile()]);
    await untilStates(element, 'failed');
    expect(upload.error.message).to.include('"max-speed" is "8 Mb/s"; it could mean bits or bytes');
  });
});
