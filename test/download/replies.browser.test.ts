import { expect } from 'chai';
import { engine } from '../support/page/engines.js';
import {
  catchSaves,
  collector,
  failureOf,
  PART,
  serveFile,
  SIZE,
  startDownload,
  untilLoaded,
} from '../support/page/downloads.js';
import { eventually } from '../support/page/index.js';
import type { DownloadScript, DownloadStep } from '../support/server/download-script.js';

type Case = [DownloadStep, DownloadScript['crossOrigin']?];

const NO_LENGTH = { 'content-length': null };

describe('the percent of a download', () => {
  for (const [what, [step, crossOrigin]] of Object.entries<Case>({
    'a reply of unknown length': [{ headers: NO_LENGTH }],
    'a compressed reply': [{ gzip: true }],
    'a compressed reply from another origin': [{ gzip: true }, { expose: '*' }],
    'text whose encoding another origin hides': [{ gzip: true, headers: { 'content-type': 'text/csv' } }, {}],
    'binary data whose encoding another origin hides': [{ gzip: true }, { expose: 'ETag' }],
  })) {
    it(`is unknown until the end for ${what}`, async () => {
      const file = await serveFile([{ ...step, holdAt: 100_000 }], { text: true, crossOrigin });
      const percents = new Set<number | null>();
      const sink = collector(() => percents.add(download.progress.percent));
      const download = startDownload(file.url, { to: sink.stream });
      await eventually(() => expect(download.progress.loaded).to.be.above(0));
      expect(download.progress).to.include({ total: null, percent: null, eta: null });

      await file.release();
      await download.finished;
      expect([...percents]).to.deep.equal([null]);
      expect(download.progress).to.include({ loaded: SIZE, total: SIZE, percent: 100 });
      await file.expectCopy(sink.blob());
    });
  }

  for (const [what, [step, crossOrigin]] of Object.entries<Case>({
    'exposes every header': [{}, { expose: '*' }],
    'shows that it would expose an encoding': [{}, { expose: 'Content-Encoding, Access-Control-Expose-Headers' }],
    'sends a format that is compressed already': [{ headers: { 'content-type': 'video/mp4' } }, {}],
  })) {
    it(`is known from another origin that ${what}`, async () => {
      const download = startDownload((await serveFile([{ ...step, holdAt: PART }], { crossOrigin })).url);
      await untilLoaded(download, PART);
      expect(download.progress.percent).to.equal(40);
    });
  }
});

describe('a truncated download', () => {
  // WebKitGTK ends a chunked reply that broke off as if it were whole, and leaves a page no way to tell.
  const itWithNoLength = engine === 'webkit' ? it.skip : it;

  for (const [what, [step, crossOrigin]] of Object.entries<Case>({
    'with a length': [{}],
    'without a length': [{ headers: NO_LENGTH }],
    'that is compressed': [{ gzip: true }],
    'that is compressed and has no length': [{ gzip: true, headers: NO_LENGTH }],
    'from another origin': [{}, {}],
  })) {
    const test = step.headers === NO_LENGTH ? itWithNoLength : it;
    test(`${what} fails, and is not saved`, async () => {
      const saves = catchSaves();
      const file = await serveFile([{ ...step, cutAt: PART }], { text: true, crossOrigin });
      const download = startDownload(file.url, { retries: 0, save: true });
      expect(await failureOf(download)).to.include({ code: 'network', key: 'errorDownload' });
      expect(saves).to.deep.equal([]);
    });
  }

  itWithNoLength('that cannot be resumed fails a bare stream with the true cause', async () => {
    const file = await serveFile([{ headers: NO_LENGTH, holdAt: PART }, {}]);
    const sink = collector();
    const download = startDownload(file.url, { to: sink.stream });
    await untilLoaded(download, PART);
    await file.cut();
    expect((await failureOf(download)).key).to.equal('errorDownload');
    expect([sink.state, sink.blob().size]).to.deep.equal(['open', PART]);
  });
});

describe('a download that the server refuses', () => {
  it('fails with the status and the server’s words, and writes nothing', async () => {
    const file = await serveFile([{ status: 403, body: '{"message":"The link has expired."}' }]);
    const sink = collector();
    const error = await failureOf(startDownload(file.url, { to: sink.stream }));
    expect(error).to.include({ code: 'http', status: 403, message: 'The link has expired.' });
    expect([sink.blob().size, (await file.requests()).length]).to.deep.equal([0, 1]);
  });

  it('is tried again after a 503', async () => {
    const file = await serveFile([{ status: 503 }, {}]);
    await file.expectCopy((await startDownload(file.url).finished).body);
  });

  it('does not take a sign-in page for the file', async () => {
    const page = await serveFile([{ status: 200, headers: { 'content-type': 'text/html' }, body: '<h1>Sign in</h1>' }]);
    const file = await serveFile([{ status: 302, headers: { location: page.url } }]);
    expect((await failureOf(startDownload(file.url))).code).to.equal('http');
  });

  it('does not take a part for the whole', async () => {
    const file = await serveFile([{ status: 206, body: 'part' }]);
    expect((await failureOf(startDownload(file.url))).code).to.equal('protocol');
  });
});

describe('the name of a download', () => {
  for (const [disposition, name] of [
    [null, 'from url.bin'],
    ['attachment', 'from url.bin'],
    ['attachment; filename=plain.txt', 'plain.txt'],
    ['attachment; FILENAME="a; \\"b\\" 100%.txt"', 'a; "b" 100%.txt'],
    [`attachment; filename="rates.txt"; filename*=UTF-8''%E2%82%AC%20rates.txt`, '€ rates.txt'],
    [`attachment; filename*=iso-8859-1'de'M%E4rz.txt`, 'März.txt'],
    [`attachment; filename*=UTF-8''%E2%82; filename=second.txt`, 'second.txt'],
    ['attachment; filename="../../up/name.txt"', 'name.txt'],
    ['attachment; filename="C:\\\\folder\\\\name.txt"', 'name.txt'],
    [`attachment; filename*=UTF-8''..%2Fphoto%E2%80%AE%0D%0Agpj.exe`, 'photogpj.exe'],
    ['attachment; filename=".."', 'from url.bin'],
    ['attachment; filename=" .. "', 'from url.bin'],
  ] as const) {
    it(`is ${name} for ${disposition ?? 'no Content-Disposition'}`, async () => {
      const file = await serveFile([{ headers: { 'content-disposition': disposition } }], { size: 10 });
      let nameWhenOpened;
      const download = startDownload(file.url, { to: ({ name }) => ((nameWhenOpened = name), collector().stream) });
      await download.finished;
      expect([download.name, nameWhenOpened]).to.deep.equal([name, name]);
    });
  }

  it('is the application’s, when it gives one', async () => {
    const file = await serveFile([{ headers: { 'content-disposition': 'attachment; filename=theirs.txt' } }]);
    expect((await startDownload(file.url, { name: 'ours.txt' }).finished).body).to.include({ name: 'ours.txt' });
  });
});
