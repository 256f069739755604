import { expect } from 'chai';
import {
  createUploadServer,
  digestOf,
  MEGABYTE,
  mount,
  parts,
  randomFile,
  eventually,
  textOf,
  untilStates,
  VARIANTS,
} from '../support/page/index.js';

const ODD_NAMES = ['Überblick 報告 🙂.txt', 'a"b.txt', '50% #1?.txt', '<img src=x>.png', '9.41\u202fAM.png'];
/** The receiver replaces what a file system may refuse. */
const STORED_NAMES = ODD_NAMES.map((name) => name.replace(/["?<>]/g, '_')).sort();

for (const variant of VARIANTS) {
  describe(`sending by ${variant}`, () => {
    async function send(files: File[], chunkSize = '1 MB') {
      const server = await createUploadServer();
      const element = await mount({ ...server.attributes(variant), 'chunk-size': chunkSize, retries: 0 });
      element.addFiles(files);
      await untilStates(element, ...files.map(() => 'done' as const));
      for (const [index, upload] of element.uploads.entries()) {
        expect(await server.stored(upload), upload.name).to.deep.equal(await digestOf(files[index]!));
      }
      expect(await server.names()).to.have.length(files.length);
      return { server, element };
    }

    it('stores files of under one chunk, exactly two, and two and a bit', async () => {
      const chunkBytes = variant.startsWith('s3') ? 5 * 2 ** 20 : MEGABYTE;
      const sizes = [1000, 2 * chunkBytes, 2 * chunkBytes + 1];
      await send(
        sizes.map((size) => randomFile(`${size}.bin`, size, 'image/png')),
        String(chunkBytes),
      );
    });

    it('stores an empty file alone', async () => {
      const { element } = await send([new File([], 'empty.txt')]);
      expect(element.uploads[0]!.progress.percent).to.equal(100);
    });

    it('stores an empty file in a batch', async () => {
      await send([randomFile('before.bin'), new File([], 'empty.txt'), randomFile('after.bin')]);
    });

    it('delivers odd names, and shows them as text', async () => {
      const { server, element } = await send(
        ODD_NAMES.map((name) => randomFile(name, 2500)),
        '1 kB',
      );
      expect(await server.names()).to.deep.equal(STORED_NAMES);
      const shown = ODD_NAMES.map((name) => name.replace(/\s/g, ' '));
      await eventually(() => expect(parts(element, 'name').map(textOf)).to.deep.equal(shown));
    });

    it('keeps apart two files of the same name and size', async () => {
      await send([randomFile('twin.bin', 3500), randomFile('twin.bin', 3500)], '1 kB');
    });
  });
}
