import { expect } from 'chai';
import { mount, untilStates } from './element.js';
import { digestOf, randomFile } from './files.js';
import { createUploadServer, type Variant } from './protocols.js';
import { eventually } from './wait.js';
import type { ReceiverSettings } from '../server/temporary-receiver.js';

export const LEAST_PART_BYTES = 5 * 2 ** 20;

/** A server, an element and a file of four pieces, which a resumable protocol sends one at a time. */
export async function setUpPieces(
  variant: Variant,
  attributes: Record<string, string | number> = {},
  settings: ReceiverSettings = {},
) {
  const pieceBytes = variant.startsWith('s3') ? LEAST_PART_BYTES : 100_000;
  const method = /tus|filepond/.test(variant)
    ? 'PATCH'
    : /^(s3|content-range|azure|active)/.test(variant)
      ? 'PUT'
      : 'POST';
  const server = await createUploadServer(settings);
  const element = await mount({
    ...server.attributes(variant),
    'chunk-size': pieceBytes,
    'retry-delay': 0.01,
    concurrency: 1,
    ...attributes,
  });
  const file = randomFile('pieces.bin', 4 * pieceBytes);
  const start = () => element.addFiles([file])[0]!;
  const untilHeld = (count = 1) =>
    eventually(async () => expect((await server.requests()).filter(({ held }) => held)).to.have.length(count));

  return {
    server,
    element,
    file,
    pieceBytes,
    /** The method of the requests that carry the pieces. */
    method,
    start,
    untilHeld,
    /** The requests so far that carried bytes of a file. */
    pieces: async () => (await server.requests(method)).filter(({ headers }) => Number(headers['content-length'])),
    /** Starts the file, and waits until the server has two pieces and holds back the third. */
    async startAndHold() {
      await server.intercept({ method, skip: 2, hold: true });
      const upload = start();
      await untilHeld();
      return upload;
    },
    /** Waits for the file to be done, and checks what the server stored. */
    async expectStored() {
      await untilStates(element, 'done');
      expect(await server.stored(element.uploads[0]!)).to.deep.equal(await digestOf(file));
    },
  };
}
