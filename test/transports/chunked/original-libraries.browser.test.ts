import { expect } from 'chai';
import type { Arrival } from '../../support/server/script.js';
import {
  createEndpoint,
  createUploadServer,
  digestOf,
  mount,
  randomFile,
  untilStates,
} from '../../support/page/index.js';

const CHUNK_BYTES = 1000;
const LIBRARIES = {
  resumable: { global: 'Resumable', script: '/node_modules/resumablejs/resumable.js' },
  flow: { global: 'Flow', script: '/node_modules/@flowjs/flow.js/dist/flow.js' },
};

for (const [format, { global, script }] of Object.entries(LIBRARIES)) {
  describe(`the ${format} format beside ${global}.js`, () => {
    const identifier = `${format}Identifier`;

    before(async () => {
      const element = Object.assign(document.createElement('script'), { src: script });
      await new Promise((onload, onerror) => document.head.append(Object.assign(element, { onload, onerror })));
    });

    /** Resolves with the text of the reply that finished the file. */
    function sendWithOriginal(file: File, options: object): Promise<string> {
      const original = new window[global]({ chunkSize: CHUNK_BYTES, simultaneousUploads: 1, ...options });
      return new Promise((resolve, reject) => {
        original.on('fileAdded', () => setTimeout(() => original.upload()));
        original.on('fileSuccess', (_, message) => resolve(message));
        original.on('fileError', (_, message) => reject(new Error(message)));
        original.addFile(file);
      });
    }

    /** All that a back end sees, but for the identifier's value, which is random in ours. */
    function comparable({ method, query, fields, file }: Arrival) {
      const masked = (values: Record<string, string>) => ({ ...values, [identifier]: identifier in values });
      return { method, query: masked(query), fields: masked(fields), file };
    }

    async function mountOurs(endpoint: string) {
      const attributes = {
        protocol: 'chunked',
        'chunk-format': format,
        'chunk-size': CHUNK_BYTES,
        'retry-delay': 0.01,
      };
      return mount({ ...attributes, endpoint, fields: '{"album": "7"}' });
    }

    for (const size of [1, 1999, 3000, 3500]) {
      it(`sends the same requests for a file of ${size} bytes`, async () => {
        const file = randomFile('Überblick 50% #1.png', size, 'image/png');
        const [theirs, ours] = [await createEndpoint(), await createEndpoint()];
        await sendWithOriginal(file, { target: theirs.url, testChunks: false, query: { album: '7' } });
        const element = await mountOurs(ours.url);
        element.addFiles([file]);
        await untilStates(element, 'done');

        const arrivals = await ours.arrivals();
        expect(arrivals.map(comparable)).to.deep.equal((await theirs.arrivals()).map(comparable));
        const identifiers = new Set(arrivals.map(({ fields }) => fields[identifier]));
        expect([...identifiers].join()).to.match(new RegExp(`^${size}-[\\w-]+$`));
      });
    }

    it('asks in the same words whether a chunk is there', async () => {
      const file = randomFile('a.png', 2500, 'image/png');
      const theirs = await createEndpoint();
      await sendWithOriginal(file, { target: theirs.url, query: { album: '7' } });
      const ours = await createEndpoint([{}, { status: 503 }, {}]);
      const element = await mountOurs(ours.url);
      element.addFiles([file]);
      await untilStates(element, 'done');

      const question = async (endpoint) => {
        const { query, ...rest } = comparable((await endpoint.arrivals()).find(({ method }) => method === 'GET'));
        return { query, method: rest.method };
      };
      expect(await question(ours)).to.deep.equal(await question(theirs));
    });

    it('has a receiver that takes the original’s parallel chunks too', async () => {
      const server = await createUploadServer();
      const file = randomFile('a.png', 9500);
      await sendWithOriginal(file, { target: `${server.origin}/chunked/${format}`, simultaneousUploads: 3 });
      expect(await server.stored({ response: { status: 201, headers: {}, body: { id: 'a.png' } } })).to.deep.equal(
        await digestOf(file),
      );
      expect(await server.leftovers()).to.deep.equal([]);
    });
  });
}
