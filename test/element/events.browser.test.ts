import { expect } from 'chai';
import {
  createEndpoint,
  eventually,
  LARGER_THAN_BUFFERS,
  MEGABYTE,
  mount,
  randomFile,
  randomFiles,
  RECEIVER_URL,
  recordEvents,
  untilStates,
} from '../support/page/index.js';
import type { Step } from '../support/server/script.js';

describe('events', () => {
  async function run(step: Step) {
    const endpoint = await createEndpoint([step]);
    const element = await mount({ endpoint: endpoint.url });
    const events = recordEvents(document);
    const [upload] = element.addFiles([randomFile()]);
    return { endpoint, element, events, upload };
  }

  it('tell of a success in order, bubbling and composed', async () => {
    const { events, upload } = await run({ status: 201, headers: { etag: '"v1"' }, body: { id: 7 } });
    const complete = await events.until('upload-complete');

    expect(events.milestones()).to.deep.equal(['upload-add', 'upload-start', 'upload-success', 'upload-complete']);
    expect(events.all.filter((event) => !event.composed)).to.have.length(0);
    const [success] = events.details('upload-success');
    expect(success.upload).to.equal(upload);
    expect(success.response).to.deep.include({ status: 201, body: { id: 7 } });
    expect(success.response.headers.etag).to.equal('"v1"');
    expect(complete).to.deep.include({ done: [upload], failed: [], cancelled: [] });
  });

  it('tell of a failure in order', async () => {
    const { events, upload } = await run({ status: 403 });
    const complete = await events.until('upload-complete');

    expect(events.milestones()).to.deep.equal(['upload-add', 'upload-start', 'upload-error', 'upload-complete']);
    expect(events.details('upload-error')[0].error).to.be.an.instanceOf(Error).and.to.include({ status: 403 });
    expect(complete).to.deep.include({ done: [], failed: [upload], cancelled: [] });
  });

  it('tell of a cancellation in order, and of no error', async () => {
    const { endpoint, events, upload } = await run({ hold: 'reply' });
    await endpoint.untilStates('held');
    upload.cancel();
    await endpoint.untilStates('aborted');
    const complete = await events.until('upload-complete');

    expect(events.milestones()).to.deep.equal(['upload-add', 'upload-start', 'upload-cancel', 'upload-complete']);
    expect(complete).to.deep.include({ done: [], failed: [], cancelled: [upload] });
  });

  it('tell of one start and one ending, however many tries it takes', async () => {
    const endpoint = await createEndpoint([{ status: 503, headers: { 'retry-after': '0' } }, {}]);
    const element = await mount({ endpoint: endpoint.url });
    const events = recordEvents(element);
    element.addFiles([randomFile()]);
    await events.until('upload-complete');

    await endpoint.untilStates('answered', 'answered');
    expect(events.milestones()).to.deep.equal(['upload-add', 'upload-start', 'upload-success', 'upload-complete']);
  });

  it('tell of each change of state, with the one before', async () => {
    const { endpoint, element, events } = await run({ hold: 'reply' });
    await untilStates(element, 'waiting');
    await endpoint.release();
    await untilStates(element, 'done');

    const previous = events.details('upload-state').map((detail) => detail.previous);
    // On a busy machine even a short reply can take long enough to show as receiving.
    expect(previous.filter((state) => state !== 'receiving')).to.deep.equal(['queued', 'sending', 'waiting']);
  });

  it('let a listener keep a file out', async () => {
    const element = await mount({ endpoint: RECEIVER_URL });
    element.addEventListener('upload-add', (event) => {
      if (event.detail.upload.name === '1.bin') event.preventDefault();
    });
    const added = element.addFiles(randomFiles(2, 1000));

    expect(added.map(({ name }) => name)).to.deep.equal(['2.bin']);
    await untilStates(element, 'done');
    expect(element.progress.total).to.equal(1000);
  });

  it('report progress at most ten times a second, with the uploads that move', async () => {
    const endpoint = await createEndpoint([{ bytesPerSecond: 2 * MEGABYTE }]);
    const element = await mount({ endpoint: endpoint.url, concurrency: 2 });
    const events = recordEvents(element);
    const large = randomFile('large.bin', LARGER_THAN_BUFFERS);
    element.addFiles([new File([large], 'a.bin'), new File([large], 'b.bin'), randomFile('queued.bin')]);
    const { uploads } = await events.until('upload-progress', 11);

    const times = events.all.filter(({ type }) => type === 'upload-progress').map(({ timeStamp }) => timeStamp);
    // An event is stamped a moment after its turn was decided, which can shorten the span a little.
    expect(times[10] - times[0]).to.be.at.least(950);
    expect(uploads.map(({ name }) => name)).to.have.members(['a.bin', 'b.bin']);
    await eventually(() => expect(events.details('upload-progress').at(-1).progress.loaded).to.be.above(0));
  });
});
