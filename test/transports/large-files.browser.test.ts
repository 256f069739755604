import { executeServerCommand } from '@web/test-runner-commands';
import { expect } from 'chai';
import {
  createUploadServer,
  digestOf,
  itWithFileSystem,
  LEAST_PART_BYTES,
  MEGABYTE,
  mount,
  part,
  pick,
  randomFile,
  recordEvents,
  replaceMethod,
  untilStates,
  VARIANTS,
} from '../support/page/index.js';

/** A file that the browser knows the size of, and can no longer read. */
async function deletedFile(size: number): Promise<File> {
  const folder = await navigator.storage.getDirectory();
  const handle = await folder.getFileHandle(crypto.randomUUID(), { create: true });
  await new Blob([new Uint8Array(size)]).stream().pipeTo(await handle.createWritable());
  const file = await handle.getFile();
  await folder.removeEntry(handle.name);
  return file;
}

describe('20 MB in 1 MB chunks', () => {
  for (const variant of ['plupload', 'content-range', 'tus'] as const) {
    it(`counts each byte once by ${variant} when progress events are delivered twice`, async () => {
      const server = await createUploadServer();
      const element = await mount({ ...server.attributes(variant), 'chunk-size': '1 MB' });
      const file = randomFile('twenty.bin', 20 * MEGABYTE);
      const readings: { chunks: number; before: number; loaded: number; percent: number }[] = [];
      let chunks = 0;
      replaceMethod(
        XMLHttpRequest.prototype,
        'send',
        (original) =>
          function (this: XMLHttpRequest, body) {
            if (body) chunks++;
            this.upload.addEventListener('progress', (event) => {
              if (!event.isTrusted) return;
              const before = element.progress.loaded;
              const { loaded, total, lengthComputable } = event;
              this.upload.dispatchEvent(new ProgressEvent('progress', { loaded, total, lengthComputable }));
              readings.push({ chunks, before, loaded: element.progress.loaded, percent: element.progress.percent! });
            });
            original.call(this, body);
          },
      );
      const [upload] = element.addFiles([file]);
      await untilStates(element, 'done');

      expect(chunks).to.equal(20);
      expect(readings.length).to.be.at.least(20);
      for (const { chunks, before, loaded, percent } of readings) {
        expect(loaded).to.be.within(Math.max(before, (chunks - 1) * MEGABYTE), chunks * MEGABYTE);
        expect(percent).to.be.below(100);
      }
      expect(element.progress).to.include({ loaded: file.size, confirmed: file.size, percent: 100 });
      expect(await server.stored(upload!)).to.deep.equal(await digestOf(file));
    });
  }
});

describe('a 6 GB file whose read fails midway', () => {
  for (const variant of ['plupload', 'flow', 'content-range', 'tus', 's3'] as const) {
    itWithFileSystem(`fails as unreadable by ${variant}, with only acknowledged bytes confirmed`, async () => {
      const piece = randomFile('piece', LEAST_PART_BYTES);
      const file = new File([piece, piece, await deletedFile(piece.size), ...Array(1200).fill(piece)], 'huge.bin');
      expect(file.size).to.be.above(6e9);
      let mostReadBytes = 0;
      replaceMethod(
        Blob.prototype,
        'arrayBuffer',
        (original) =>
          function (this: Blob) {
            mostReadBytes = Math.max(mostReadBytes, this.size);
            return original.call(this);
          },
      );
      const server = await createUploadServer();
      const element = await mount({ ...server.attributes(variant), 'chunk-size': piece.size, concurrency: 1 });
      const events = recordEvents(element);
      const [upload] = element.addFiles([file]);
      await untilStates(element, 'failed');

      expect(upload!.error!.code).to.equal('unreadable');
      expect(upload!.progress).to.include({ confirmed: 2 * piece.size, total: file.size });
      expect(events.details('upload-success')).to.deep.equal([]);
      expect(await server.names()).to.deep.equal([]);
      expect(mostReadBytes, 'the most read into memory at once').to.be.at.most(piece.size);
    });
  }
});

describe('a file that was deleted after it was picked', () => {
  for (const variant of VARIANTS) {
    it(`fails as unreadable by ${variant} with no retries, and the rest go on`, async () => {
      const server = await createUploadServer();
      const attributes = { ...server.attributes(variant), 'chunk-size': 4, manual: '', concurrency: 1 };
      const element = await mount(attributes, '<input type="file" multiple>');
      await pick(part(element, 'dropzone'), { 'gone.txt': 'soon deleted', 'kept.txt': 'still here' });
      await untilStates(element, 'queued', 'queued');
      await executeServerCommand('delete-picked-file', 'gone.txt');
      const states = new Set<string>();
      element.addEventListener('upload-state', () => states.add(element.uploads[0]!.state));
      element.start();

      await untilStates(element, 'failed', 'done');
      expect(element.uploads[0]!.error!.code).to.equal('unreadable');
      expect([...states])
        .to.include('failed')
        .and.not.include('retrying');
      expect(await server.names()).to.deep.equal(['kept.txt']);
    });
  }
});
