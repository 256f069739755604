import { expect } from 'chai';
import { engine, itWithFileSystem } from '../support/page/engines.js';
import {
  catchSaves,
  collector,
  failureOf,
  PART,
  privateFile,
  serveFile,
  SIZE,
  startDownload,
  untilLoaded,
} from '../support/page/downloads.js';
import { eventually, MEGABYTE, sleep } from '../support/page/index.js';

describe('where a download goes', () => {
  it('streams to a WritableStream as bytes arrive, and closes it at the end', async () => {
    const file = await serveFile([{ holdAt: PART }]);
    const sink = collector();
    const download = startDownload(file.url, { to: sink.stream });
    await untilLoaded(download, PART);
    expect([download.state, sink.state, sink.blob().size]).to.deep.equal(['receiving', 'open', PART]);
    expect(download.progress).to.include({ total: SIZE, percent: 40 });

    await file.release();
    expect(await download.finished).to.include({ status: 200, body: undefined });
    expect(sink.state).to.equal('closed');
    expect(download.progress).to.include({ loaded: SIZE, percent: 100 });
    await file.expectCopy(sink.blob());
  });

  itWithFileSystem('writes to a file handle', async () => {
    const file = await serveFile();
    const handle = await privateFile('older');
    await startDownload(file.url, { to: handle }).finished;
    await file.expectCopy(await handle.getFile());
  });

  it('saves a Blob when it has no destination', async () => {
    const saves = catchSaves();
    const headers = { 'content-disposition': 'attachment; filename=a.zip', 'content-type': 'application/zip' };
    const file = await serveFile([{ headers }], { size: 20 * MEGABYTE });
    const { body } = await startDownload(file.url, { save: true }).finished;
    expect(body).to.include({ name: 'a.zip', type: 'application/zip' });
    expect(saves.map(({ name }) => name)).to.deep.equal(['a.zip']);
    await file.expectCopy(await saves[0]!.blob);
  });

  itWithFileSystem('finishes an empty file', async () => {
    const file = await serveFile([], { size: 0 });
    const handle = await privateFile('older');
    const downloads = [startDownload(file.url), startDownload(file.url, { to: handle })];
    const [gathered] = await Promise.all(downloads.map(({ finished }) => finished));
    await file.expectCopy(gathered!.body);
    await file.expectCopy(await handle.getFile());
    for (const { progress } of downloads) expect(progress).to.include({ loaded: 0, total: 0, percent: 100 });
  });

  it('gives a stream one write at a time, and reads no more until it is taken', async () => {
    const file = await serveFile([], { size: 20 * MEGABYTE });
    let take = () => {};
    const taken = new Promise<void>((resolve) => (take = resolve));
    const sink = collector(() => taken);
    const download = startDownload(file.url, { to: sink.stream });
    await eventually(() => expect(sink.blob().size).to.be.above(0));
    await sleep(300);
    expect(download.progress.loaded).to.equal(sink.blob().size);
    take();
    await download.finished;
    await file.expectCopy(sink.blob());
  });

  it('holds the server back while the stream takes nothing', async function () {
    // Firefox and WebKit take a whole reply as fast as it comes, whatever the page reads.
    if (engine !== 'chromium') this.skip();
    const size = 400 * MEGABYTE;
    // Without `no-store`, Chromium reads far ahead of the page.
    const file = await serveFile([{ headers: { 'cache-control': 'no-store' } }], { size });
    startDownload(file.url, { to: collector(() => new Promise(() => {})).stream });
    const sent = async () => (await file.requests())[0]!.sent;
    await eventually(async () => {
      const before = await sent();
      await sleep(400);
      expect(await sent())
        .to.equal(before)
        .and.be.above(0);
    });
    expect(await sent()).to.be.below(size / 8);
  });

  it('lets the stream transfer each buffer away', async () => {
    const file = await serveFile();
    for (const maxSpeed of [0, '50 MB/s']) {
      const pieces: BlobPart[] = [];
      const write = (piece: Uint8Array<ArrayBuffer>) =>
        void pieces.push(structuredClone(piece, { transfer: [piece.buffer] }));
      await startDownload(file.url, { to: new WritableStream({ write }), maxSpeed }).finished;
      await file.expectCopy(new Blob(pieces));
    }
  });

  it('fails with the cause when the destination refuses a write, and drops the connection', async () => {
    const file = await serveFile([{ holdAt: PART }]);
    const { stream } = collector(() => Promise.reject(new Error('The disk is full.')));
    const error = await failureOf(startDownload(file.url, { to: stream }));
    expect(error.message).to.equal('The file could not be saved: The disk is full.');
    await eventually(async () => expect((await file.requests()).map(({ closed }) => closed)).to.deep.equal([true]));
  });

  it('is done only once the destination has closed, and a pause by then does not undo it', async () => {
    const file = await serveFile();
    let finishClosing: (() => void) | undefined;
    const to = new WritableStream({ close: () => new Promise<void>((resolve) => (finishClosing = resolve)) });
    const download = startDownload(file.url, { to });
    await eventually(() => expect(finishClosing).to.be.a('function'));
    expect(download.progress.percent).to.equal(99);
    download.pause();
    finishClosing!();
    download.resume();
    await download.finished;
    expect(await file.exchanges()).to.deep.equal(['whole 200']);
  });
});

describe('cancelling a download', () => {
  itWithFileSystem('drops the connection, aborts the stream and leaves a file as it was', async () => {
    const file = await serveFile([{ holdAt: PART }]);
    const sink = collector();
    const handle = await privateFile('older');
    for (const to of [sink.stream, handle]) {
      const download = startDownload(file.url, { to });
      await untilLoaded(download, PART);
      download.cancel();
      expect(await download.finished.catch((error: Error) => error.name)).to.equal('AbortError');
    }
    await eventually(async () =>
      expect((await file.requests()).map(({ closed }) => closed)).to.deep.equal([true, true]),
    );
    expect(sink.state).to.equal('aborted');
    expect(await (await handle.getFile()).text()).to.equal('older');
  });

  it('aborts a destination that was still being opened', async () => {
    const file = await serveFile();
    const sink = collector();
    let open: ((stream: WritableStream) => void) | undefined;
    const download = startDownload(file.url, { to: () => new Promise((resolve) => (open = resolve)) });
    await eventually(() => expect(open).to.be.a('function'));
    download.cancel();
    await sleep(20);
    open!(sink.stream);
    await eventually(() => expect(sink.state).to.equal('aborted'));
    expect(sink.blob().size).to.equal(0);
  });

  itWithFileSystem('starts from nothing when it is retried', async () => {
    const file = await serveFile([{ holdAt: PART }, {}]);
    const handle = await privateFile();
    const download = startDownload(file.url, { to: handle });
    await untilLoaded(download, PART);
    download.cancel();
    download.retry();
    await download.finished;
    expect(await file.exchanges()).to.deep.equal(['whole 200', 'whole 200']);
    await file.expectCopy(await handle.getFile());
  });
});
