import { expect } from 'chai';
import { sendRequest, type Transport } from '../../src/core.js';
import {
  clickInRow,
  digestOf,
  eventually,
  randomFile,
  RESUMABLE_VARIANTS,
  setUpPieces,
  sleep,
  untilStates,
} from '../support/page/index.js';

/** Long enough for a request that should not start to show itself. */
const QUIET_MS = 150;

for (const variant of RESUMABLE_VARIANTS) {
  describe(`a file in pieces by ${variant}`, () => {
    it('counts as confirmed only what the server acknowledged', async () => {
      const { server, startAndHold, expectStored, pieceBytes, file } = await setUpPieces(variant);
      const upload = await startAndHold();
      await eventually(() => expect(upload.progress.loaded).to.be.above(2 * pieceBytes));
      expect(upload.progress.confirmed).to.equal(2 * pieceBytes);

      await server.release();
      await expectStored();
      expect(upload.progress.confirmed).to.equal(file.size);
    });

    it('pauses at speed zero, and resumes without sending acknowledged pieces again', async () => {
      const { server, element, startAndHold, expectStored, pieces, pieceBytes } = await setUpPieces(variant);
      const upload = await startAndHold();
      await clickInRow(element, 'pause');
      await server.release();
      await sleep(QUIET_MS);
      expect(upload.state).to.equal('paused');
      expect([upload.progress.speed, element.progress.speed]).to.deep.equal([0, 0]);
      expect(upload.progress.confirmed).to.be.at.least(2 * pieceBytes);
      expect(await pieces()).to.have.length(3);

      await clickInRow(element, 'resume');
      await expectStored();
      // The piece that was in flight may have been cut.
      expect((await pieces()).length).to.be.within(4, 5);
    });

    it('pauses and resumes all files at once', async () => {
      const { server, element, method, untilHeld, pieces, pieceBytes } = await setUpPieces(variant, { concurrency: 2 });
      const files = ['a', 'b', 'c'].map((name) => randomFile(name, 2 * pieceBytes));
      await server.intercept({ method, hold: true, times: 2 });
      const uploads = element.addFiles(files);
      await untilHeld(2);
      element.pause();
      await server.release();
      await sleep(QUIET_MS);
      await untilStates(element, 'paused', 'paused', 'paused');
      expect(element.progress.speed).to.equal(0);
      expect(await pieces()).to.have.length(2);

      element.resume();
      await untilStates(element, 'done', 'done', 'done');
      for (const upload of uploads) expect(await server.stored(upload)).to.deep.equal(await digestOf(upload.file!));
    });

    it('stores the file once when the reply to its last piece is lost', async () => {
      const { server, method, start, expectStored } = await setUpPieces(variant);
      await server.intercept({ method, skip: 3, loseReply: true });
      start();
      await expectStored();
      expect(await server.names()).to.deep.equal(['pieces.bin']);
    });

    it('starts over when the server has lost the pieces', async () => {
      const { server, element, method, start, expectStored, pieces } = await setUpPieces(variant);
      await server.intercept({ method, skip: 2, reply: { status: 400 } });
      const upload = start();
      await untilStates(element, 'failed');
      await server.restart();
      upload.retry();
      await expectStored();
      expect((await pieces()).length).to.be.within(7, 8);
    });

    it('leaves nothing on the server when cancelled, even if a piece arrives late', async () => {
      const { server, element, startAndHold } = await setUpPieces(variant);
      await startAndHold();
      expect(await server.leftovers()).not.to.deep.equal([]);
      await clickInRow(element, 'cancel');
      await eventually(async () => expect((await server.requests('DELETE'))[0]?.status).to.be.oneOf([200, 204]));
      await server.release();
      await sleep(QUIET_MS);
      await eventually(async () => expect(await server.leftovers()).to.deep.equal([]));
      expect(await server.names()).to.deep.equal([]);
    });

    it('sends the whole file when it is retried right after a cancel', async () => {
      const { startAndHold, expectStored } = await setUpPieces(variant, { retries: 0 });
      const upload = await startAndHold();
      upload.cancel();
      upload.retry();
      await expectStored();
    });
  });
}

describe('a chunked upload', () => {
  it('sends no DELETE without cancel-endpoint', async () => {
    const { server, element, startAndHold } = await setUpPieces('dropzone');
    element.removeAttribute('cancel-endpoint');
    (await startAndHold()).cancel();
    await sleep(QUIET_MS);
    expect(await server.requests('DELETE')).to.deep.equal([]);
  });

  for (const format of ['plupload', 'content-range'] as const) {
    it(`does not cancel another file of the same name on a ${format} server`, async () => {
      const { server, element, method, file, start, untilHeld } = await setUpPieces(format, { retries: 0 });
      await server.intercept({ method, skip: 1, reply: { status: 400 } });
      const first = start();
      await untilStates(element, 'failed');
      await server.intercept({ method, skip: 1, hold: true });
      const [twin] = element.addFiles([randomFile(file.name, file.size)]);
      await untilHeld();
      first.remove();
      await sleep(QUIET_MS);
      expect(await server.requests('DELETE')).to.deep.equal([]);
      await server.release();
      await untilStates(element, 'done');
      expect(await server.stored(twin!)).to.deep.equal(await digestOf(twin!.file!));
    });

    it(`starts a name anew on a ${format} server only once its cancel is answered`, async () => {
      const { server, startAndHold, untilHeld, pieces, expectStored } = await setUpPieces(format);
      const upload = await startAndHold();
      await server.intercept({ method: 'DELETE', hold: true });
      upload.cancel();
      upload.retry();
      await untilHeld(2);
      await sleep(QUIET_MS);
      expect(await pieces()).to.have.length(3);
      await server.release();
      await expectStored();
    });
  }
});

describe('a transport of the application’s own', () => {
  const PIECE_BYTES = 100_000;
  const transport: Transport<{ offset: number }> = {
    async send(attempt) {
      const url = await attempt.endpoint();
      const { size } = attempt.body;
      let offset = attempt.checkpoint?.offset ?? 0;
      attempt.save({ offset });
      attempt.confirm(offset);
      for (;;) {
        const body = await attempt.read(offset, PIECE_BYTES);
        const response = await sendRequest(attempt, {
          method: 'PUT',
          url,
          headers: { 'Content-Range': `bytes ${offset}-${offset + body.size - 1}/${size}` },
          body,
          bytes: body.size,
          check: ({ status }) => status === 308 || undefined,
        });
        offset += body.size;
        if (offset === size) return response;
        attempt.save({ offset });
      }
    },
    discard: async (attempt) => sendRequest(attempt, { method: 'DELETE', url: await attempt.endpoint() }),
  };

  async function setUp() {
    const setting = await setUpPieces('content-range', { protocol: 'form' });
    setting.element.transport = transport;
    return setting;
  }

  it('is metered, paused, and retried from its checkpoint', async () => {
    const { server, element, startAndHold, expectStored, pieces } = await setUp();
    const upload = await startAndHold();
    expect(upload.progress.confirmed).to.equal(2 * PIECE_BYTES);
    await eventually(() => expect(upload.progress.loaded).to.equal(3 * PIECE_BYTES));
    await server.intercept({ method: 'PUT', url: 'chunked', reply: { status: 503 } });
    upload.pause();
    await server.release();
    await sleep(QUIET_MS);
    await untilStates(element, 'paused');
    expect(await pieces()).to.have.length(3);

    upload.resume();
    await expectStored();
    const starts = (await pieces()).map(({ headers }) => parseInt(headers['content-range']!.slice(6)) / PIECE_BYTES);
    expect(starts).to.deep.equal([0, 1, 2, 3, 3]);
  });

  it('is asked to discard a cancelled upload', async () => {
    const { server, startAndHold } = await setUp();
    const upload = await startAndHold();
    expect(await server.leftovers()).not.to.deep.equal([]);
    upload.cancel();
    await eventually(async () => expect(await server.leftovers()).to.deep.equal([]));
  });
});
