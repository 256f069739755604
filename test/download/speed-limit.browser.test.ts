import { expect } from 'chai';
import { DownloadQueue } from '../../src/core.js';
import { collector, serveFile, SIZE, startDownload } from '../support/page/downloads.js';
import { afterTest, eventually, MEGABYTE } from '../support/page/index.js';

function limitedQueue(maxSpeed: number | string) {
  const queue = new DownloadQueue({ maxSpeed, retryDelay: 0.01 });
  afterTest(() => queue.cancel());
  return queue;
}

// A busy machine only makes a download slower, so these tests set no upper bound on time. The benchmark does.
describe('the speed limit of downloads', () => {
  it('is shared by the whole queue, which is never ahead of it', async () => {
    const file = await serveFile();
    const limit = 2 * MEGABYTE;
    const queue = limitedQueue(limit);
    const startMs = performance.now();
    let mostAhead = -Infinity;
    const measure = () => {
      const bytes = sinks[0]!.blob().size + sinks[1]!.blob().size;
      mostAhead = Math.max(mostAhead, bytes - (limit * (performance.now() - startMs)) / 1000);
    };
    const sinks = [collector(measure), collector(measure)];
    await Promise.all(sinks.map(({ stream }) => queue.add(file.url, { to: stream }).finished));
    expect(mostAhead).to.be.within(-2 * SIZE, 0);
    for (const sink of sinks) await file.expectCopy(sink.blob());
  });

  it('spares the link by asking for short ranges, and asks for the rest once it is lifted', async () => {
    const file = await serveFile([{ holdAt: 1000 }, {}]);
    const queue = limitedQueue('20 kB/s');
    const download = queue.add(file.url, { save: false });
    await eventually(async () =>
      expect((await file.exchanges()).slice(0, 3)).to.deep.equal([
        'whole 200',
        'bytes=0-4999 206',
        'bytes=5000-9999 206',
      ]),
    );
    await eventually(async () => expect((await file.requests())[0]!.closed).to.equal(true));

    queue.configure({ maxSpeed: 0 });
    await file.expectCopy((await download.finished).body);
    expect((await file.exchanges()).at(-1)).to.match(/^bytes=\d+- 206$/);
  });

  it('takes hold in mid-run', async () => {
    const file = await serveFile([], { size: 30 * MEGABYTE });
    const queue = limitedQueue(0);
    let limited: { bytes: number; sinceMs: number } | undefined;
    const sink = collector(() => {
      limited ??= { bytes: sink.blob().size, sinceMs: performance.now() };
      queue.configure({ maxSpeed: '100 kB/s' });
    });
    queue.add(file.url, { to: sink.stream });
    await eventually(() => expect(sink.blob().size - limited!.bytes).to.be.at.least(50_000));
    expect(performance.now() - limited!.sinceMs).to.be.at.least(490);
    await file.expectCopy(sink.blob(), { size: sink.blob().size });
  });

  for (const [what, step] of Object.entries({
    'the server ignores Range': { ignore: 'range' as const },
    'the link works only once': { status: 403 },
  })) {
    it(`reads the first reply slowly when ${what}`, async () => {
      const file = await serveFile([{}, step]);
      const startMs = performance.now();
      await file.expectCopy((await startDownload(file.url, { maxSpeed: 2 * SIZE, retries: 0 }).finished).body);
      expect(performance.now() - startMs).to.be.at.least(490);
      expect(await file.requests()).to.have.length(2);
    });
  }

  it('starts again when the file changes between two ranges', async () => {
    const file = await serveFile([{}, {}, { version: 2 }]);
    await file.expectCopy((await startDownload(file.url, { maxSpeed: 3 * SIZE }).finished).body, { version: 2 });
  });
});
