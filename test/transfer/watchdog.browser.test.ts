import { expect } from 'chai';
import {
  createEndpoint,
  LARGER_THAN_BUFFERS,
  MEGABYTE,
  mount,
  randomFile,
  randomFiles,
  recordEvents,
  replaceMethod,
  sleep,
  untilStates,
} from '../support/page/index.js';

const STALL_SECONDS = 0.5;
/** Longer than any limit that follows from the stall timeout. */
const LONG_MS = 5 * STALL_SECONDS * 1000;

/** With no retries, an upload that the watchdog aborts fails. */
const strict = { 'stall-timeout': STALL_SECONDS, retries: 0 };

describe('the watchdog', () => {
  it('fails a silent upload with that cause when no retry is left', async () => {
    const endpoint = await createEndpoint([{ hold: MEGABYTE }]);
    const element = await mount({ endpoint: endpoint.url, ...strict });
    const [upload] = element.addFiles([randomFile('a.bin', LARGER_THAN_BUFFERS)]);
    await untilStates(element, 'failed');

    expect(upload.error).to.include({ code: 'timeout', message: 'The connection went silent.' });
  });

  it('spares requests that are queued behind the browser’s six connections', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }], { crossOrigin: true });
    const element = await mount({ endpoint: endpoint.url, concurrency: 9, ...strict });
    const events = recordEvents(element);
    const uploads = element.addFiles(randomFiles(9));
    await endpoint.untilStates(...Array(6).fill('held'));
    await sleep(LONG_MS);

    expect(uploads.filter(({ state }) => state === 'sending')).to.have.length(3);
    expect(uploads.filter(({ progress }) => progress.stalled)).to.have.length(0);
    expect(events.details('upload-progress').filter(({ progress }) => progress.stalled)).to.have.length(0);
    await endpoint.release();
    await untilStates(element, ...Array(9).fill('done'));
  });

  it('spares a request that gets no progress events', async () => {
    replaceMethod(XMLHttpRequestUpload.prototype, 'addEventListener', () => () => {});
    const endpoint = await createEndpoint([{ hold: 1 }]);
    const element = await mount({ endpoint: endpoint.url, ...strict });
    const [upload] = element.addFiles([randomFile('a.bin', MEGABYTE)]);
    await endpoint.untilStates('held');
    await sleep(LONG_MS);

    expect(upload.progress).to.include({ loaded: 0, stalled: false });
    await endpoint.release();
    await untilStates(element, 'done');
  });

  it('spares a chunk whose reply takes longer than the stall timeout', async () => {
    const endpoint = await createEndpoint([{ delayMs: 1500 }, {}]);
    const attributes = { protocol: 'chunked', 'chunk-size': 600, 'stall-timeout': 1, retries: 0 };
    const element = await mount({ endpoint: endpoint.url, ...attributes });
    element.addFiles([randomFile()]);
    await untilStates(element, 'done');
  });

  it('sends a chunk again when its reply never comes, but waits for the reply to the last', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }, {}, { hold: 'reply' }]);
    const attributes = { protocol: 'chunked', 'chunk-size': 600, 'stall-timeout': STALL_SECONDS, 'retry-delay': 0 };
    const element = await mount({ endpoint: endpoint.url, ...attributes });
    element.addFiles([randomFile()]);
    await endpoint.untilStates('aborted', 'answered', 'held');
    await sleep(LONG_MS);
    await endpoint.release();
    await untilStates(element, 'done');

    expect((await endpoint.arrivals()).map(({ fields }) => fields.chunk)).to.deep.equal(['0', '0', '1']);
  });

  it('gives up on a request that carries none of the file and is never answered', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url, protocol: 'tus', 'stall-timeout': 0.1, retries: 0 });
    const [upload] = element.addFiles([randomFile()]);
    await untilStates(element, 'failed');

    expect(upload.error.code).to.equal('timeout');
  });
});
