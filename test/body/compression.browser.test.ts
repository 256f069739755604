import { expect } from 'chai';
import type { Progress } from '../../src/core.js';
import {
  createQueue,
  createUploadServer,
  digestOf,
  eventually,
  MEGABYTE,
  mount,
  producerOf,
  textFile,
  untilStates,
} from '../support/page/index.js';

describe('compression', () => {
  for (const variant of ['form', 'raw', 'plupload', 'dropzone', 'resumable', 'flow'] as const) {
    for (const compress of ['gzip', 'deflate']) {
      it(`sends fewer bytes by ${variant} with ${compress}, and the server has the file itself`, async () => {
        const server = await createUploadServer();
        const element = await mount({ ...server.attributes(variant), compress, 'chunk-size': 20_000, retries: 0 });
        const file = textFile('notes.txt', 70_000);
        const [upload] = element.addFiles([file]);
        await upload.finished;

        expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
        expect(upload.progress).to.include({ loaded: file.size, total: file.size, percent: 100 });
        const sent = (await server.requests()).map(({ headers }) => headers);
        for (const headers of sent) expect(headers['content-encoding']).to.equal(compress);
        expect(sent.reduce((sum, headers) => sum + Number(headers['content-length']), 0)).to.be.below(0.7 * file.size);
      });
    }
  }

  it('delivers a form’s names, fields and type as the browser’s own framing does', async () => {
    const server = await createUploadServer();
    const fields = { 'a"b\nc': 'one\ntwo\r\nthree', list: ['é', ''] };
    const headers = { 'Content-Type': 'multipart/form-data' };
    const file = textFile('報告 "1"\n.txt', 100, 'text/csv');
    const receipts = [];
    for (const compress of [undefined, 'gzip'] as const) {
      const [upload] = createQueue(server.attributes('form'), { compress, fields, headers }).addFiles([file]);
      receipts.push({ ...(await upload.finished).body, id: '' });
    }
    expect(receipts[1]).to.deep.equal(receipts[0]);
  });

  it('takes an empty file and a generated stream', async () => {
    const server = await createUploadServer();
    const queue = createQueue(server.attributes('raw'), { compress: 'gzip' });
    for (const content of [new Blob(), textFile('', 5000)]) {
      const upload = queue.add({ name: 'made.txt', body: producerOf(content).body });
      await upload.finished;
      expect(await server.stored(upload)).to.deep.equal(await digestOf(content));
    }
  });

  it('skips types that are compressed already', async () => {
    const server = await createUploadServer();
    const packed = { a: 'image/jpeg', b: 'video/mp4', c: 'application/zip', 'd.tar.gz': '', 'e.DOCX': '' };
    const plain = { f: 'image/svg+xml', g: 'audio/wav', h: 'application/json', 'i.log': '' };
    const queue = createQueue(server.attributes('raw'), { compress: 'gzip', concurrency: 1 });
    const files = Object.entries({ ...packed, ...plain }).map(([name, type]) => textFile(name, 100, type));
    await Promise.all(queue.addFiles(files).map(({ finished }) => finished));
    const encoded = (await server.requests()).map(({ headers }) => 'content-encoding' in headers);
    expect(files.filter((_, index) => encoded[index]).map(({ name }) => name)).to.deep.equal(Object.keys(plain));
  });

  for (const variant of ['tus', 's3', 'content-range'] as const) {
    it(`is a config error with ${variant}, before any request`, async () => {
      const server = await createUploadServer();
      const element = await mount({ ...server.attributes(variant), compress: 'gzip' });
      const [upload] = element.addFiles([textFile('notes.txt', 100)]);
      await untilStates(element, 'failed');
      expect(upload.error.code).to.equal('config');
      expect(upload.error.message).to.include(`"compress" cannot be used with ${variant}`);
      expect(await server.requests()).to.deep.equal([]);
    });
  }
});

describe('a 415 to a compressed body', () => {
  async function start(variant: 'form' | 'raw' | 'dropzone', headers: Record<string, string>) {
    const server = await createUploadServer();
    await server.intercept({ reply: { status: 415, headers } });
    const queue = createQueue(server.attributes(variant), { compress: 'gzip', checksum: 'sha-256', retries: 0 });
    const encodings = async () => (await server.requests()).map(({ headers }) => headers['content-encoding']);
    return { server, queue, encodings };
  }

  for (const [variant, named] of [
    ['form', 'identity'],
    ['raw', 'br, gzip;q=0'],
    ['dropzone', ''],
  ] as const) {
    it(`that names "${named}" is followed by plain ones by ${variant}, without using up a retry`, async () => {
      const { server, queue, encodings } = await start(variant, { 'accept-encoding': named });
      for (const file of [textFile('1.txt', 5000), textFile('2.txt', 5000)]) {
        const [upload] = queue.addFiles([file]);
        await upload.finished;
        expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
      }
      expect(await encodings()).to.deep.equal(['gzip', undefined, undefined]);
    });
  }

  it('takes the percent back for the plain body', async () => {
    const { server, queue } = await start('raw', { 'accept-encoding': 'identity' });
    // The limit keeps the plain body from starting.
    queue.configure({ maxSpeed: 10 });
    const [upload] = queue.addFiles([textFile('1.txt', 5000)]);
    await eventually(async () => expect((await server.requests())[0].status).to.equal(415));
    await eventually(() => expect(upload.progress).to.include({ loaded: 0, percent: 0 }));
    expect(upload.state).to.equal('sending');
  });

  for (const [what, headers] of Object.entries({ 'no encodings': {}, 'gzip too': { 'accept-encoding': 'gzip' } })) {
    it(`that names ${what} is a failure`, async () => {
      const { queue, encodings } = await start('form', headers);
      const [upload] = queue.addFiles([textFile('1.txt', 5000)]);
      await untilStates(queue, 'failed');
      expect(upload.error).to.include({ code: 'http', status: 415 });
      expect(await encodings()).to.deep.equal(['gzip']);
    });
  }
});

describe('the figures of a compressed upload', () => {
  const LINK_SPEED = 200_000;
  const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

  for (const variant of ['raw', 'dropzone'] as const) {
    it(`are the file’s own bytes, the wire’s speed and a time left that fits both, by ${variant}`, async () => {
      const server = await createUploadServer({ conditions: { bytesPerSecond: LINK_SPEED } });
      // About a tenth of its size on the wire, all along it.
      const blocks = Array.from({ length: 150 }, () => [textFile('', 10_000), new Uint8Array(50_000)]);
      const file = new File(blocks.flat(), 'sparse.log');
      const queue = createQueue(server.attributes(variant), {
        compress: 'gzip',
        chunkSize: MEGABYTE / 2,
        progressEndpoint: variant === 'raw' ? `${server.origin}/progress` : undefined,
      });
      const [upload] = queue.addFiles([file]);
      const samples: Progress[] = [];
      queue.addEventListener('upload-progress', () => samples.push(upload.progress, queue.progress));
      await upload.finished;

      const lengths = (await server.requests(undefined, 'upload|chunked')).map(
        ({ headers }) => headers['content-length'],
      );
      const ratio = lengths.reduce((sum, length) => sum + Number(length ?? 0), 0) / file.size;
      expect(ratio).to.be.below(0.15);
      for (const { total } of samples) expect(total).to.equal(file.size);
      const midway = samples.filter(({ percent, speed, eta }) => speed && eta && percent < 80);
      expect(midway).not.to.have.length(0);
      // A mix-up of the two counts would be off tenfold, so these bounds leave room for a busy machine.
      expect(median(midway.map(({ speed }) => speed / LINK_SPEED))).to.be.within(0.3, 1.5);
      const wireSeconds = ({ percent, speed }: Progress) => ((1 - percent / 100) * file.size * ratio) / speed;
      expect(median(midway.map((sample) => sample.eta / wireSeconds(sample)))).to.be.within(0.5, 2);
    });
  }
});
