import { expect } from 'chai';
import { itWithFileSystem } from '../support/page/engines.js';
import type { DownloadOptions } from '../../src/core.js';
import {
  collector,
  failureOf,
  PART,
  privateFile,
  serveFile,
  SIZE,
  startDownload,
  untilLoaded,
} from '../support/page/downloads.js';
import { eventually, sleep } from '../support/page/index.js';

type ServedFile = Awaited<ReturnType<typeof serveFile>>;

const REST = `bytes=${PART}-`;
const DATE = 'Tue, 01 Sep 2020 10:00:00 GMT';

/** Starts a download of a file whose first reply is held at `PART`, and closes the connection there. */
async function breakOff(file: ServedFile, options?: DownloadOptions) {
  const download = startDownload(file.url, options);
  await untilLoaded(download, PART);
  await file.cut();
  return download;
}

describe('resuming a download', () => {
  it('drops the connection on pause, and goes on with Range and If-Range', async () => {
    const file = await serveFile([{ holdAt: PART }, {}]);
    const sink = collector();
    const download = startDownload(file.url, { to: sink.stream });
    await untilLoaded(download, PART);
    download.pause();
    await eventually(async () => expect((await file.requests())[0]!.closed).to.equal(true));
    expect([download.state, download.progress.percent]).to.deep.equal(['paused', 40]);

    download.resume();
    await download.finished;
    expect(await file.exchanges()).to.deep.equal(['whole 200', `${REST} 206`]);
    expect((await file.requests())[1]!.headers['if-range']).to.equal('"v1"');
    await file.expectCopy(sink.blob());
  });

  it('loses and repeats no byte when it is paused during every write', async () => {
    const file = await serveFile();
    const sink = collector(() => {
      download.pause();
      download.resume();
      return sleep(5);
    });
    const download = startDownload(file.url, { to: sink.stream, maxSpeed: '50 MB/s' });
    await download.finished;
    expect((await file.requests()).length).to.be.above(5);
    await file.expectCopy(sink.blob());
  });

  itWithFileSystem('goes on after a broken connection, asking for the headers afresh', async () => {
    const file = await serveFile([{ holdAt: PART }, {}]);
    const handle = await privateFile();
    let token = 0;
    const headers = () => ({ authorization: `Bearer ${++token}` });
    await (
      await breakOff(file, { to: handle, headers })
    ).finished;
    expect(await file.exchanges()).to.deep.equal(['whole 200', `${REST} 206`]);
    expect((await file.requests()).map(({ headers }) => headers.authorization)).to.deep.equal(['Bearer 1', 'Bearer 2']);
    await file.expectCopy(await handle.getFile());
  });

  it('keeps the bytes and the destination of a failed download for retry()', async () => {
    const file = await serveFile([{ holdAt: PART }, {}]);
    const sink = collector();
    const download = await breakOff(file, { to: sink.stream, retries: 0 });
    await failureOf(download);
    expect([sink.state, download.progress.loaded]).to.deep.equal(['open', PART]);
    download.retry();
    await download.finished;
    await file.expectCopy(sink.blob());
  });

  it('aborts the destination of a failed download that is removed', async () => {
    const sink = collector();
    const download = await breakOff(await serveFile([{ holdAt: PART }]), { to: sink.stream, retries: 0 });
    await failureOf(download);
    download.remove();
    await eventually(() => expect(sink.state).to.equal('aborted'));
  });

  it('goes by Last-Modified where there is no ETag', async () => {
    const headers = { etag: null, 'last-modified': DATE };
    const file = await serveFile([{ holdAt: PART, headers }, { headers }]);
    await file.expectCopy((await (await breakOff(file)).finished).body);
    expect((await file.requests())[1]).to.nested.include({ status: 206, 'headers.if-range': DATE });
  });

  for (const [what, headers] of Object.entries<Record<string, string | null>>({
    'a weak ETag': { etag: 'W/"same"' },
    'a date of this very second': { etag: null, 'last-modified': DATE, date: DATE },
  })) {
    it(`does not trust ${what}, and starts again`, async () => {
      const file = await serveFile([
        { holdAt: PART, headers },
        { version: 2, headers },
      ]);
      await file.expectCopy((await (await breakOff(file)).finished).body, { version: 2 });
      expect(await file.exchanges()).to.deep.equal(['whole 200', 'whole 200']);
    });
  }

  it('passes over what it has when the server ignores Range', async () => {
    const file = await serveFile([{ holdAt: PART }, { ignore: 'range' }]);
    const sink = collector();
    await (
      await breakOff(file, { to: sink.stream })
    ).finished;
    expect(await file.exchanges()).to.deep.equal(['whole 200', `${REST} 200`]);
    await file.expectCopy(sink.blob());
  });

  it('asks again when the server sends only some of the rest', async () => {
    const file = await serveFile([{ holdAt: PART }, { endAt: 2 * PART }, {}]);
    await file.expectCopy((await (await breakOff(file)).finished).body);
    expect(await file.exchanges()).to.deep.equal(['whole 200', `${REST} 206`, `bytes=${2 * PART}- 206`]);
  });

  for (const [what, crossOrigin, ifRange] of [
    ['allows If-Range', { expose: 'ETag', allow: 'If-Range, Range' }, '"v1"'],
    ['refuses If-Range', { expose: 'ETag' }, undefined],
  ] as const) {
    it(`goes on from another origin that ${what}`, async () => {
      const file = await serveFile([{ holdAt: PART }, {}], { crossOrigin });
      await file.expectCopy((await (await breakOff(file)).finished).body);
      // This origin may hide an encoding, so a few bytes are asked for twice and compared.
      expect(await file.exchanges()).to.deep.equal(['whole 200', `bytes=${PART - 32}- 206`]);
      expect((await file.requests())[1]!.headers['if-range']).to.equal(ifRange);
    });
  }

  it('gets the right bytes when another origin hides that it stores the file encoded', async () => {
    const script = { text: true, crossOrigin: { expose: 'ETag', allow: 'If-Range, Range' } };
    const file = await serveFile([{ gzip: true, holdAt: 100_000 }, { gzip: true }], script);
    const sink = collector();
    const download = startDownload(file.url, { to: sink.stream });
    await eventually(() => expect(download.progress.loaded).to.be.above(0));
    await file.cut();
    await download.finished;
    await file.expectCopy(sink.blob());
  });
});

describe('a file that changed on the server', () => {
  const changed = { version: 2, size: 2 * SIZE };

  itWithFileSystem('starts again, with the new size and a percent that steps back', async () => {
    const file = await serveFile([{ holdAt: PART }, { ...changed, holdAt: 100_000 }]);
    const handle = await privateFile();
    const download = await breakOff(file, { to: handle });
    await untilLoaded(download, 100_000);
    expect(download.progress).to.include({ total: 2 * SIZE, percent: 5 });
    await file.release();
    await download.finished;
    await file.expectCopy(await handle.getFile(), changed);
  });

  it('is noticed when the server ignores If-Range, and a function gives a new stream', async () => {
    const file = await serveFile([{ holdAt: PART }, { version: 2, ignore: 'if-range' }]);
    const sinks: ReturnType<typeof collector>[] = [];
    await (
      await breakOff(file, { to: () => sinks[sinks.push(collector()) - 1]!.stream })
    ).finished;
    expect(sinks.map(({ state }) => state)).to.deep.equal(['aborted', 'closed']);
    await file.expectCopy(sinks[1]!.blob(), { version: 2 });
  });

  it('starts again after a 416', async () => {
    const shrunk = { version: 2, size: 1000 };
    const file = await serveFile([{ holdAt: PART }, { status: 416 }, shrunk]);
    await file.expectCopy((await (await breakOff(file)).finished).body, shrunk);
  });

  it('fails a bare stream, which cannot start again, without mixing the versions', async () => {
    const file = await serveFile([{ holdAt: PART }, changed]);
    const sink = collector();
    expect((await failureOf(await breakOff(file, { to: sink.stream }))).key).to.equal('errorChanged');
    await file.expectCopy(sink.blob(), { size: PART });
  });
});

describe('the watchdog of a download', () => {
  it('fails a silent connection as a timeout, and keeps what arrived', async () => {
    const file = await serveFile([{ holdAt: PART }]);
    const download = startDownload(file.url, { stallTimeout: 0.5, retries: 0 });
    expect(await failureOf(download)).to.include({ code: 'timeout', key: 'errorStalled' });
    expect(download.progress.loaded).to.equal(PART);
  });

  it('resumes after each stall, and counts retries afresh while bytes keep arriving', async () => {
    const file = await serveFile([{ holdAt: 100_000 }, { holdAt: 200_000 }, { holdAt: 300_000 }, {}]);
    await file.expectCopy((await startDownload(file.url, { stallTimeout: 0.5, retries: 1 }).finished).body);
    expect((await file.exchanges()).at(-1)).to.equal('bytes=300000- 206');
  });

  it('does not take a slow destination for a stall', async () => {
    const file = await serveFile();
    let slowWrite: Promise<void> | undefined;
    const sink = collector(() => (slowWrite ??= sleep(1200)));
    await startDownload(file.url, { to: sink.stream, stallTimeout: 0.5, retries: 0 }).finished;
    await file.expectCopy(sink.blob());
  });
});
