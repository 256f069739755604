import { expect } from 'chai';
import {
  createEndpoint,
  eventually,
  LARGER_THAN_BUFFERS,
  MEGABYTE,
  mount,
  part,
  randomFile,
  randomFiles,
  RECEIVER_URL,
  replaceMethod,
  sleep,
  textOf,
  untilStates,
} from '../support/page/index.js';

describe('progress', () => {
  it('is finite or unknown when read at once, with no time left yet', async () => {
    const element = await mount({ endpoint: RECEIVER_URL });
    const [upload] = element.addFiles([randomFile('a.bin', 1000)]);

    for (const progress of [upload.progress, element.progress]) {
      expect(progress).to.include({ loaded: 0, total: 1000, percent: 0, speed: null, eta: null, stalled: false });
    }
  });

  it('shows percent, speed and time left for the row and the total', async () => {
    const endpoint = await createEndpoint([{ bytesPerSecond: 4 * MEGABYTE }]);
    const element = await mount({ endpoint: endpoint.url });
    element.addFiles([randomFile('a.bin', 2 * LARGER_THAN_BUFFERS)]);

    await eventually(() => {
      for (const prefix of ['', 'summary-']) {
        expect(textOf(part(element, `${prefix}percent`))).to.match(/^[1-9]\d?%$/);
        expect(textOf(part(element, `${prefix}speed`))).to.match(/\d [kM]B\/s/);
        expect(textOf(part(element, `${prefix}eta`))).to.match(/[1-9]/);
      }
    });
  });

  it('never shows NaN, Infinity or no time left while bytes remain', async () => {
    const endpoint = await createEndpoint([{ bytesPerSecond: 12 * MEGABYTE }]);
    const element = await mount({ endpoint: endpoint.url });
    const [upload] = element.addFiles([randomFile('a.bin', LARGER_THAN_BUFFERS)]);

    do {
      await sleep(20);
      expect(textOf(element)).not.to.match(/NaN|Infinity|∞|(?<![\d.]|min )0 s/);
      for (const { loaded, total, eta } of [upload.progress, element.progress]) {
        expect(loaded).to.be.within(0, total);
        if (loaded < total && eta !== null) expect(eta).to.be.finite.and.above(0);
      }
    } while (!['done', 'failed'].includes(upload.state));
    expect(upload.state).to.equal('done');
  });

  it('passes 33 and 67 and never falls, for three equal files sent one at a time', async () => {
    const element = await mount({ endpoint: RECEIVER_URL, concurrency: 1 });
    const seen: number[] = [];
    const atSuccess: number[] = [];
    for (const type of ['upload-state', 'upload-progress']) {
      element.addEventListener(type, () => seen.push(element.progress.percent));
    }
    element.addEventListener('upload-success', () => atSuccess.push(Math.round(element.progress.percent)));
    element.addFiles(randomFiles(3, 2 * MEGABYTE));
    await untilStates(element, 'done', 'done', 'done');

    expect(atSuccess).to.deep.equal([33, 67, 100]);
    expect(seen).to.deep.equal(seen.toSorted((a, b) => a - b));
  });

  it('is idle, not complete, once the only file is removed', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url });
    const idleText = textOf(element);
    const [upload] = element.addFiles([randomFile()]);
    await eventually(() => part(element, 'item waiting'));
    upload.remove();

    expect(element.progress).to.include({ loaded: 0, total: 0 });
    expect(element.progress.percent).not.to.equal(100);
    await eventually(() => expect(textOf(element)).to.equal(idleText));
  });

  it('ignores a report that comes after the connection was reset at 40%', async () => {
    const requests: XMLHttpRequest[] = [];
    replaceMethod(XMLHttpRequest.prototype, 'send', (send) => {
      return function (body) {
        requests.push(this);
        send.call(this, body);
      };
    });
    const size = LARGER_THAN_BUFFERS;
    const endpoint = await createEndpoint([{ resetAtByte: 0.4 * size }]);
    const element = await mount({ endpoint: endpoint.url, protocol: 'raw', retries: 0 });
    const [upload] = element.addFiles([randomFile('a.bin', size)]);
    await untilStates(element, 'failed');
    const { loaded } = upload.progress;

    const report = { lengthComputable: true, loaded: size, total: size };
    requests[0].upload.dispatchEvent(new ProgressEvent('progress', report));
    requests[0].upload.dispatchEvent(new ProgressEvent('loadend', report));
    // axios may hold a report back for a third of a second.
    await sleep(400);

    expect(upload.state).to.equal('failed');
    expect(upload.progress.loaded).to.equal(loaded).and.to.be.below(size);
    expect(upload.progress.percent).to.be.below(100);
    expect(element.progress.percent).not.to.equal(100);
    expect(textOf(element)).not.to.include('100%');
  });

  it('is under 100 for a file that was sent whole and then refused', async () => {
    const endpoint = await createEndpoint([{ status: 400 }]);
    const element = await mount({ endpoint: endpoint.url });
    const [upload] = element.addFiles([randomFile()]);
    await eventually(() => part(element, 'item failed'));

    expect(upload.progress.percent).to.be.below(100);
    expect(textOf(element)).not.to.include('100%');
  });
});
