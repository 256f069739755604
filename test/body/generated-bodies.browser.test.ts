import { expect } from 'chai';
import {
  createEndpoint,
  createQueue,
  createUploadServer,
  digestOf,
  eventually,
  mount,
  part,
  producerOf,
  randomFile,
  sleep,
  textOf,
  untilStates,
  VARIANTS,
} from '../support/page/index.js';

const PART_BYTES = 5 * 2 ** 20;
const BYTES = 'application/octet-stream';
const TEXT = 'text/plain;charset=utf-8';
const bytesOf = (text: string) => new TextEncoder().encode(text);

describe('the kinds of body that add() takes', () => {
  const stream = () =>
    new ReadableStream({
      start(source) {
        for (const piece of ['é', new Blob(['b']), bytesOf('c').buffer]) source.enqueue(piece);
        source.close();
      },
    });
  async function* reusingBuffer() {
    const buffer = new Uint8Array(1);
    for (const code of bytesOf('abc')) yield buffer.fill(code);
  }
  const kinds = {
    text: ['héllo', 'héllo', TEXT],
    'a plain object': [{ a: [1, 'é'] }, '{"a":[1,"é"]}', 'application/json'],
    'a Blob': [new Blob(['a,b'], { type: 'text/csv' }), 'a,b', 'text/csv'],
    'a buffer': [bytesOf('abc').buffer, 'abc', BYTES],
    'a view on part of a buffer': [new DataView(bytesOf('abcd').buffer, 1, 2), 'bc', BYTES],
    'a list of pieces': [[bytesOf('a'), 'b', new Blob(['c'])], 'abc', BYTES],
    'an empty list': [[], '', BYTES],
    'a function that returns text': [() => 'abc', 'abc', TEXT],
    'an async function that returns an object': [async () => ({ a: 1 }), '{"a":1}', 'application/json'],
    'a function that returns a stream': [stream, 'ébc', BYTES],
    'a generator that uses its buffer again': [reusingBuffer, 'abc', BYTES],
  };
  for (const [owner, open] of Object.entries({ 'the element': mount, 'a bare queue': createQueue })) {
    for (const [kind, [body, text, type]] of Object.entries(kinds)) {
      it(`sends ${kind} from ${owner}, with its type`, async () => {
        const endpoint = await createEndpoint();
        const upload = (await open({ endpoint: endpoint.url, protocol: 'raw' })).add({ name: 'data', body });
        await upload.finished;
        const expected = await digestOf(new Blob([text]));
        expect((await endpoint.arrivals())[0].file).to.deep.equal({ type, ...expected });
        expect(upload.progress).to.include({ total: expected.size, percent: 100 });
      });
    }
  }

  it('gives a form’s part the stated name and type', async () => {
    const endpoint = await createEndpoint();
    const queue = createQueue({ endpoint: endpoint.url });
    for (const body of ['a,b', () => 'a,b', stream])
      await queue.add({ name: 'a.csv', type: 'text/csv', body }).finished;
    for (const { file } of await endpoint.arrivals()) expect(file).to.include({ name: 'a.csv', type: 'text/csv' });
  });

  it('throws for a source that it could not send, and says why', () => {
    const queue = createQueue({ endpoint: '/unused' });
    expect(() => queue.add({ name: 'a', body: stream() })).to.throw(TypeError, 'as a function');
    expect(() => queue.add({ body: 'a' })).to.throw(TypeError, 'needs a name');
    expect(() => queue.add({ name: 'a', body: stream, size: -1 })).to.throw(TypeError, 'whole number');
    expect(queue.uploads).to.deep.equal([]);
  });
});

describe('a generated stream', () => {
  for (const variant of VARIANTS) {
    it(`arrives whole by ${variant}, with and without a stated size`, async () => {
      const server = await createUploadServer();
      const queue = createQueue({ ...server.attributes(variant), 'chunk-size': 1000, retries: 0 });
      for (const size of [0, 2000, 3500]) {
        for (const stated of [undefined, size]) {
          const content = randomFile('', size);
          const upload = queue.add({ name: `${size}-${stated}.bin`, size: stated, body: producerOf(content).body });
          await upload.finished;
          expect(await server.stored(upload), upload.name).to.deep.equal(await digestOf(content));
          expect(upload.progress).to.include({ loaded: size, total: size, percent: 100 });
        }
      }
    });
  }

  const streaming = [
    { variant: 'tus', method: 'PATCH', chunkBytes: 10_000, chunks: 8 },
    { variant: 'content-range', method: 'PUT', chunkBytes: 10_000, chunks: 8 },
    { variant: 's3', method: 'PUT', chunkBytes: PART_BYTES, chunks: 4 },
  ] as const;
  for (const { variant, method, chunkBytes, chunks } of streaming) {
    describe(`of unknown length by ${variant}`, () => {
      const pieceBytes = chunkBytes / 10;
      async function start(contents: Blob[], rule: object, attributes = {}) {
        const server = await createUploadServer();
        await server.intercept({ method, skip: 1, ...rule });
        const queue = createQueue({
          ...server.attributes(variant),
          chunkSize: chunkBytes,
          concurrency: 1,
          ...attributes,
        });
        const producer = producerOf(contents, pieceBytes);
        const upload = queue.add({ name: 'made.bin', body: producer.body });
        const untilHeld = () => eventually(async () => expect((await server.requests(method))[1]?.held).to.equal(true));
        return { server, queue, producer, upload, untilHeld };
      }

      it('is produced at most one chunk ahead of the one being sent, and may end with a full chunk', async () => {
        const content = randomFile('', chunks * chunkBytes);
        const { server, producer, upload, untilHeld } = await start([content], { hold: true }, { gatherLimit: 1 });
        await untilHeld();
        await sleep(200);
        expect(producer.producedBytes).to.be.within(2 * chunkBytes, 3 * chunkBytes + pieceBytes);
        expect(upload.progress).to.include({ confirmed: chunkBytes, total: null, percent: null, eta: null });

        await server.release();
        await upload.finished;
        expect(await server.stored(upload)).to.deep.equal(await digestOf(content));
        expect(await server.requests(method)).to.have.length(chunks);
      });

      it('is made again for a retry, and goes on from what the server has', async () => {
        const content = randomFile('', 2.5 * chunkBytes);
        const { server, producer, upload } = await start(
          [content],
          { reply: { status: 503 } },
          { checksum: 'sha-256' },
        );
        await upload.finished;
        expect(await server.stored(upload)).to.deep.equal(await digestOf(content));
        expect(upload.checksum).to.equal((await digestOf(content)).sha256);
        expect(producer.calls).to.equal(2);
        const withBytes = (await server.requests(method)).filter(({ headers }) => Number(headers['content-length']));
        expect(withBytes).to.have.length(4);
      });

      for (const [where, sameChunks] of [
        ['from its start', 0],
        ['only after what the server has', 2.2],
      ] as const) {
        it(`is never spliced when the retry differs ${where}`, async () => {
          const first = randomFile('', 2.5 * chunkBytes);
          const second = new Blob([first.slice(0, sameChunks * chunkBytes), randomFile('', 1.1 * chunkBytes)]);
          const { server, upload } = await start([first, second], { reply: { status: 503 } });
          await upload.finished;
          expect(await server.stored(upload)).to.deep.equal(await digestOf(second));
          expect(upload.size).to.equal(second.size);
        });
      }

      it('stops its producer when cancelled', async () => {
        const { producer, upload, untilHeld } = await start([randomFile('', chunks * chunkBytes)], { hold: true });
        await untilHeld();
        expect(producer.closed).to.equal(0);
        upload.cancel();
        await eventually(() => expect(producer.closed).to.equal(1));
      });
    });
  }

  it('has an indeterminate bar, with bytes and speed', async () => {
    const server = await createUploadServer();
    const element = await mount({ ...server.attributes('tus'), 'chunk-size': '100 kB' });
    let flowing = true;
    async function* body() {
      for (; flowing; await sleep(50)) yield new Uint8Array(50_000);
    }
    element.add({ name: 'live.bin', body });
    await eventually(() => expect(textOf(part(element, 'speed'))).to.match(/[1-9].*B\/s/));
    expect(textOf(part(element, 'size'))).to.match(/^[\d.]+ [kM]B$/);
    expect(textOf(part(element, 'percent'))).not.to.match(/\d/);
    for (const bar of ['bar', 'summary-bar']) expect(part(element, bar).hasAttribute('aria-valuenow')).to.equal(false);

    flowing = false;
    await untilStates(element, 'done');
    await eventually(() => expect(part(element, 'bar').getAttribute('aria-valuenow')).to.equal('100'));
  });

  for (const variant of ['form', 'dropzone'] as const) {
    it(`is gathered for ${variant} up to gather-limit, and no further`, async () => {
      const server = await createUploadServer();
      const element = await mount({ ...server.attributes(variant), 'gather-limit': '7 kB' });
      const endless = producerOf(randomFile('', 100_000));
      element.add({ name: 'fits.bin', body: producerOf(randomFile('', 7000)).body });
      const { error } = await element
        .add({ name: 'over.bin', body: endless.body })
        .finished.catch((error) => ({ error }));
      await untilStates(element, 'done', 'failed');
      expect(error).to.include({ code: 'too-large' });
      expect(error.message).to.match(/7(\.0)?\skB/);
      expect(endless).to.include({ producedBytes: 7700, closed: 1 });
      expect(await server.names()).to.deep.equal(['fits.bin']);
    });
  }

  it('is gathered afresh for a retry, and sent from its first chunk', async () => {
    const server = await createUploadServer();
    await server.intercept({ method: 'POST', skip: 1, reply: { status: 503 } });
    const contents = [randomFile('', 2500), randomFile('', 2500)];
    const queue = createQueue({ ...server.attributes('dropzone'), chunkSize: 1000 });
    const upload = queue.add({ name: 'made.bin', body: producerOf(contents).body });
    await upload.finished;
    expect(await server.stored(upload)).to.deep.equal(await digestOf(contents[1]));
  });

  it('runs out of retries when each one starts again and fails at the same chunk', async () => {
    const server = await createUploadServer();
    await server.intercept({ url: 'resumableChunkNumber=2', times: 99, reply: { status: 503 } });
    const producer = producerOf(randomFile('', 3500));
    const queue = createQueue({ ...server.attributes('resumable'), chunkSize: 1000, retries: 2 });
    queue.add({ name: 'made.bin', body: producer.body });
    await untilStates(queue, 'failed');
    expect(producer.calls).to.equal(3);
  });

  it('lets the page run while a producer that never waits is gathered', async () => {
    let pageRan = false;
    async function* body() {
      setTimeout(() => (pageRan = true));
      for (const endMs = performance.now() + 5000; !pageRan && performance.now() < endMs;) yield '';
      yield String(pageRan);
    }
    const endpoint = await createEndpoint();
    await createQueue({ endpoint: endpoint.url }).add({ name: 'a', body }).finished;
    expect((await endpoint.arrivals())[0].file).to.include(await digestOf(new Blob(['true'])));
  });
});

for (const variant of ['form', 'tus'] as const) {
  describe(`a faulty producer, by ${variant}`, () => {
    const yielding = (...pieces: unknown[]) =>
      async function* () {
        for (const piece of pieces) {
          if (piece instanceof Error) throw piece;
          yield piece;
        }
      };
    const long = new Uint8Array(3500);
    const faults = {
      'throws at once': [{ body: () => JSON.parse('{') }, /could not be produced: .*JSON/],
      'throws midway': [{ body: yielding(long, new Error('The database left.')) }, /The database left/],
      'returns nothing': [{ body: () => {} }, /must be a Blob/],
      'yields a number': [{ body: yielding(7) }, /a piece is not/],
      'ends before its stated size': [{ body: yielding(long), size: 3501 }, /shorter/],
      'runs past its stated size': [{ body: yielding(long), size: 3000 }, /longer/],
      'is not empty, as it states': [{ body: yielding(long), size: 0 }, /longer/],
      'returns text of another size than stated': [{ body: () => 'abc', size: 4 }, /shorter/],
    };
    for (const [fault, [source, message]] of Object.entries(faults)) {
      it(`fails with the cause and stores nothing when it ${fault}`, async () => {
        const server = await createUploadServer();
        const queue = createQueue({ ...server.attributes(variant), chunkSize: 1000 });
        const upload = queue.add({ name: 'made.bin', ...source });
        await untilStates(queue, 'failed');
        expect(upload.error.code).to.equal('unreadable');
        expect(upload.error.message).to.match(message);
        expect(await server.names()).to.deep.equal([]);
      });
    }

    it('fails when it gives a retry the stream that was read already', async () => {
      const server = await createUploadServer();
      await server.intercept({ method: 'POST', reply: { status: 503 } });
      const queue = createQueue(server.attributes(variant));
      const once = yielding('abc')();
      const upload = queue.add({ name: 'made.bin', body: () => once });
      await untilStates(queue, 'failed');
      expect(upload.error.message).to.include('a new stream each time');
    });

    it('is stopped at max-size', async () => {
      const server = await createUploadServer();
      const queue = createQueue({ ...server.attributes(variant), chunkSize: 1000, maxSize: 2500 });
      const upload = queue.add({ name: 'made.bin', body: yielding(long, long) });
      await untilStates(queue, 'failed');
      expect(upload.error.code).to.equal('too-large');
    });
  });
}
