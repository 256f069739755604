import { expect } from 'chai';
import {
  bodyBytes,
  createProxiedServer,
  digestOf,
  eventually,
  LARGER_THAN_BUFFERS,
  MEGABYTE,
  mount,
  part,
  randomFile,
  recordEvents,
  textOf,
  untilStates,
} from '../support/page/index.js';

const CHUNK_BYTES = LARGER_THAN_BUFFERS;
const FRAMING_BYTES = 10_000;

describe('a server that stops reading and keeps the socket open', () => {
  const file = randomFile('a.bin', 2 * CHUNK_BYTES);

  // What is left to send after a stall 2% of the way into the last request. Only tus keeps that much.
  for (const [variant, leftBytes] of [
    ['form', file.size],
    ['raw', file.size],
    ['dropzone', CHUNK_BYTES],
    ['content-range', CHUNK_BYTES],
    ['tus', 0.98 * CHUNK_BYTES],
    ['s3', CHUNK_BYTES],
  ] as const) {
    it(`shows as stalled on ${variant}, and is left for a request that sends what the server lacks`, async () => {
      const skip = leftBytes === file.size ? 0 : 1;
      const rules = [{ fault: { kind: 'stall', at: 0.02 }, leastBytes: MEGABYTE, skip }];
      const { server, proxy, attributes } = await createProxiedServer(variant, { rules });
      const limits = { 'stall-timeout': 2, 'retry-delay': 0, 'chunk-size': CHUNK_BYTES, concurrency: 1 };
      const element = await mount({ ...attributes, ...limits });
      const events = recordEvents(element);
      const errors: string[] = [];
      element.addEventListener('upload-state', ({ detail }) => errors.push(detail.upload.error?.code));
      const [upload] = element.addFiles([file]);
      await proxy.untilFaults();
      await eventually(() => {
        expect(textOf(part(element, 'status'))).to.equal('Stalled');
        expect(upload.progress).to.include({ stalled: true, speed: 0, eta: null });
      });
      await untilStates(element, 'done');

      expect(errors).to.include('timeout');
      expect(events.details('upload-error')).to.have.length(0);
      expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
      const passages = await proxy.passages();
      const later = passages.slice(passages.findIndex(({ fault }) => fault) + 1);
      expect(bodyBytes(later)).to.be.within(leftBytes, leftBytes + FRAMING_BYTES);
    });
  }
});
