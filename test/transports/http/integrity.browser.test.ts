import { expect } from 'chai';
import {
  digestOf,
  MEGABYTE,
  mount,
  randomFile,
  RECEIVER_URL,
  storedFile,
  untilStates,
} from '../../support/page/index.js';

for (const protocol of ['form', 'raw']) {
  describe(`what the ${protocol} protocol leaves on the receiver's disk`, () => {
    const sizes = { 'an empty file': 0, 'a one-byte file': 1, 'a 100 MB file': 100 * MEGABYTE };
    for (const [description, size] of Object.entries(sizes)) {
      it(`has the checksum of ${description}`, async () => {
        const element = await mount({ endpoint: RECEIVER_URL, protocol });
        const file = randomFile('sample.bin', size);
        const [upload] = element.addFiles([file]);
        await untilStates(element, 'done');

        expect(await storedFile(upload)).to.deep.equal(await digestOf(file));
        expect(upload.progress).to.include({ loaded: size, confirmed: size, total: size, percent: 100 });
        expect(element.progress).to.include({ loaded: size, total: size, percent: 100 });
      });
    }

    it('is every file of a batch that includes an empty one', async () => {
      const element = await mount({ endpoint: RECEIVER_URL, protocol });
      const files = [randomFile('a.bin', MEGABYTE), randomFile('empty.bin', 0), randomFile('b.bin', 3)];
      const uploads = element.addFiles(files);
      await untilStates(element, 'done', 'done', 'done');

      expect(await Promise.all(uploads.map(storedFile))).to.deep.equal(await Promise.all(files.map(digestOf)));
    });
  });
}
