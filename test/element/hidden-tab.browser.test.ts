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
  replaceMethod,
} from '../support/page/index.js';

describe('while frames never fire, as in a hidden tab', () => {
  beforeEach(() => {
    let lastId = 0;
    replaceMethod(window, 'requestAnimationFrame', () => () => ++lastId);
  });

  it('100 files all finish, and their events come', async () => {
    const element = await mount({ endpoint: RECEIVER_URL });
    const events = recordEvents(element);
    element.addFiles(randomFiles(100));

    expect((await events.until('upload-complete')).done).to.have.length(100);
    expect(events.details('upload-success')).to.have.length(100);
  });

  it('progress events keep coming', async () => {
    const endpoint = await createEndpoint([{ bytesPerSecond: 4 * MEGABYTE }]);
    const element = await mount({ endpoint: endpoint.url });
    const events = recordEvents(element);
    const [upload] = element.addFiles([randomFile('a.bin', 2 * LARGER_THAN_BUFFERS)]);

    await eventually(() => {
      const positions = new Set(events.details('upload-progress').map(({ progress }) => progress.loaded));
      expect(positions.size).to.be.at.least(3);
    });
    expect(upload.state).to.equal('sending');
  });
});
