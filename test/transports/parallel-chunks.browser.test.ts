import { expect } from 'chai';
import {
  clearRecords,
  createProxiedServer,
  digestOf,
  eventually,
  openTab,
  randomFile,
  setUpPieces,
  storedRecords,
  untilStates,
} from '../support/page/index.js';

const PARALLEL = { 'parallel-chunks': 3, concurrency: 4, 'chunk-size': 50_000 };

for (const variant of ['dropzone', 'resumable', 'flow', 'tus']) {
  describe(`parallel-chunks on ${variant}`, () => {
    it('has that many in flight, and stores one file', async () => {
      const { server, method, start, untilHeld, expectStored } = await setUpPieces(variant, PARALLEL);
      await server.intercept({ method, hold: true, times: 3 });
      start();
      await untilHeld(3);
      await server.release();
      await expectStored();
      expect(await server.names()).to.deep.equal(['pieces.bin']);
    });

    it('pauses, and does not send again what was acknowledged out of order', async () => {
      const { server, method, file, start, expectStored, pieces } = await setUpPieces(variant, PARALLEL);
      await server.intercept({ method, skip: 1, hold: true });
      const upload = start();
      await eventually(() => expect(upload.progress.confirmed).to.be.at.least(file.size * 0.6));
      upload.pause();
      await untilStates({ uploads: [upload] }, 'paused');
      await server.release();
      upload.resume();
      await expectStored();
      const sentBytes = (await pieces()).reduce((bytes, { headers }) => bytes + Number(headers['content-length']), 0);
      expect(sentBytes).to.be.below(file.size + 3 * 50_000);
    });

    it('resumes after a reload', async () => {
      await clearRecords();
      const rules = [{ fault: { kind: 'stall', at: 0.5 }, leastBytes: 50_000, skip: 1 }];
      const { server, proxy, attributes } = await createProxiedServer(variant, { rules });
      const tab = await openTab({ ...attributes, ...PARALLEL });
      const file = randomFile('a.bin', 600_000);
      tab.add(file);
      await eventually(async () => expect((await storedRecords())[0].stored).to.be.at.least(400_000));
      await tab.reload();
      const earlier = (await proxy.passages()).length;
      const [upload] = tab.add(file);
      await untilStates(tab.element, 'done');

      expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
      expect((await proxy.passages()).slice(earlier).reduce((bytes, { length }) => bytes + length, 0)).to.be.below(
        210_000,
      );
    });
  });
}

describe('parallel-chunks', () => {
  it('sends the last numbered chunk only when the others are stored', async () => {
    const { server, file, start, pieces, expectStored } = await setUpPieces('resumable', PARALLEL);
    await server.intercept({ method: 'POST', skip: 1, hold: true });
    const upload = start();
    await eventually(() => expect(upload.progress.confirmed).to.equal(file.size - 2 * 50_000));
    expect(await pieces()).to.have.length(7);
    await server.release();
    await expectStored();
  });

  it('goes in order on a tus server without concatenation', async () => {
    const { server, start, expectStored } = await setUpPieces('tus', PARALLEL);
    await server.intercept({ method: 'OPTIONS', rewrite: { 'tus-extension': [',concatenation', ''] } });
    start();
    await expectStored();
    expect(await server.requests('POST')).to.have.length(1);
  });

  it('removes every partial upload on a cancel', async () => {
    const { server, start, untilHeld } = await setUpPieces('tus', PARALLEL);
    await server.intercept({ method: 'PATCH', hold: true, times: 3 });
    const upload = start();
    await untilHeld(3);
    upload.cancel();
    await eventually(async () => expect(await server.leftovers()).to.deep.equal([]));
  });
});
