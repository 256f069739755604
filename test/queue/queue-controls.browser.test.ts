import { expect } from 'chai';
import { TransferQueue } from '../../src/core.js';
import {
  createEndpoint,
  digestOf,
  eventually,
  LARGER_THAN_BUFFERS,
  MEGABYTE,
  mount,
  parts,
  randomFile,
  randomFiles,
  RECEIVER_URL,
  recordEvents,
  storedFile,
  untilStates,
} from '../support/page/index.js';

describe('the queue', () => {
  it('keeps no more requests in flight than its concurrency', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url, concurrency: 2 });
    element.addFiles(randomFiles(4));
    await untilStates(element, 'waiting', 'waiting', 'queued', 'queued');
    await endpoint.untilStates('held', 'held');

    await endpoint.release();
    await untilStates(element, 'done', 'done', 'done', 'done');
  });

  it('starts the next file when the running one of three is cancelled', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url, concurrency: 1 });
    const [first] = element.addFiles(randomFiles(3, 1000));
    await endpoint.untilStates('held');
    first.cancel();

    await untilStates(element, 'cancelled', 'waiting', 'queued');
    await endpoint.untilStates('aborted', 'held');
    expect(element.progress.total).to.equal(2000);
  });

  it('starts nothing more when everything is cancelled', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url, concurrency: 1 });
    const events = recordEvents(element);
    element.addFiles(randomFiles(3));
    await endpoint.untilStates('held');
    element.cancel();

    await untilStates(element, 'cancelled', 'cancelled', 'cancelled');
    await endpoint.untilStates('aborted');
    expect(events.details('upload-start')).to.have.length(1);
  });

  it('holds files until start() when it is manual', async () => {
    const endpoint = await createEndpoint();
    const element = await mount({ endpoint: endpoint.url, manual: '' });
    element.addFiles(randomFiles(2));
    await eventually(() => expect(parts(element, 'item queued')).to.have.length(2));
    expect(await endpoint.arrivals()).to.have.length(0);

    element.start();
    await untilStates(element, 'done', 'done');
  });

  it('lets a running request finish during a pause, and holds the rest', async () => {
    const endpoint = await createEndpoint([{ hold: MEGABYTE }]);
    const element = await mount({ endpoint: endpoint.url, concurrency: 1 });
    element.addFiles([randomFile('large.bin', LARGER_THAN_BUFFERS), randomFile('small.bin')]);
    await endpoint.untilStates('held');
    element.pause();
    await endpoint.release();

    await untilStates(element, 'done', 'paused');
    await endpoint.untilStates('answered');

    element.resume();
    await untilStates(element, 'done', 'done');
    await endpoint.untilStates('answered', 'answered');
  });

  it('takes files added in mid-run into the same batch', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url });
    const events = recordEvents(element);
    element.addFiles([randomFile('a.bin', 1000)]);
    await untilStates(element, 'waiting');
    element.addFiles([randomFile('b.bin', 500)]);
    expect(element.progress.total).to.equal(1500);

    await endpoint.release();
    expect((await events.until('upload-complete')).done).to.have.length(2);
  });

  it('starts a new total when files are added after it went idle', async () => {
    const element = await mount({ endpoint: RECEIVER_URL });
    element.addFiles([randomFile('a.bin', 1000)]);
    await untilStates(element, 'done');
    element.addFiles([randomFile('b.bin', 500)]);

    expect(element.progress).to.include({ loaded: 0, total: 500 });
  });

  it('goes on after one file fails, and retries only that one', async () => {
    const endpoint = await createEndpoint([{}, { status: 400 }, {}]);
    const element = await mount({ endpoint: endpoint.url, concurrency: 1 });
    element.addFiles(randomFiles(3));
    await untilStates(element, 'done', 'failed', 'done');

    element.retry();
    await untilStates(element, 'done', 'done', 'done');
    const names = (await endpoint.arrivals()).map(({ file }) => file.name);
    expect(names).to.deep.equal(['1.bin', '2.bin', '3.bin', '2.bin']);
  });

  it('aborts the request of a file that is removed', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url });
    const [upload] = element.addFiles([randomFile()]);
    await endpoint.untilStates('held');
    upload.remove();

    await endpoint.untilStates('aborted');
    expect(element.uploads).to.have.length(0);
  });

  it('drops finished rows on clear()', async () => {
    const element = await mount({ endpoint: RECEIVER_URL });
    element.addFiles(randomFiles(2));
    await eventually(() => expect(parts(element, 'item done')).to.have.length(2));
    element.clear();

    expect(element.uploads).to.have.length(0);
    await eventually(() => expect(parts(element, 'item')).to.have.length(0));
  });

  it('uploads with no view', async () => {
    const queue = new TransferQueue({ endpoint: RECEIVER_URL });
    const file = randomFile();
    const [upload] = queue.addFiles([file]);
    await upload.finished;

    expect(await storedFile(upload)).to.deep.equal(await digestOf(file));
  });
});
