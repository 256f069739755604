import { expect } from 'chai';
import {
  createEndpoint,
  eventually,
  LARGER_THAN_BUFFERS,
  MEGABYTE,
  mount,
  part,
  randomFile,
  textOf,
  untilStates,
} from '../../support/page/index.js';

describe('a file that the server finds too large', () => {
  it('fails as too large on a 413, with no retry', async () => {
    const endpoint = await createEndpoint([{ status: 413 }, {}]);
    const element = await mount({ endpoint: endpoint.url });
    const [upload] = element.addFiles([randomFile()]);
    await untilStates(element, 'failed');

    expect(upload.error.code).to.equal('too-large');
    await endpoint.untilStates('answered');
    await eventually(() => expect(textOf(part(part(element, 'item'), 'error'))).to.match(/too large/i));
  });

  it('is retried a bounded number of times on a reset in mid-body, and the message names size and CORS', async () => {
    // Each try gets further than the last, which must not pass for progress that earns more tries.
    const endpoint = await createEndpoint([2, 8, 16].map((count) => ({ resetAtByte: count * MEGABYTE })));
    const element = await mount({ endpoint: endpoint.url, retries: 2, 'retry-delay': 0.01 });
    const [upload] = element.addFiles([randomFile('a.bin', LARGER_THAN_BUFFERS)]);
    await untilStates(element, 'failed');

    await endpoint.untilStates('reset', 'reset', 'reset');
    expect(upload.error.code).to.equal('network');
    expect(upload.error.message)
      .to.match(/size|large/)
      .and.to.include('CORS');
  });
});
