import { expect } from 'chai';
import {
  clearRecords,
  clickInRow,
  createProxiedServer,
  digestOf,
  eventually,
  interruptUpload,
  openTab,
  part,
  itWithFileSystem,
  pickWithHandle,
  randomFile,
  randomFiles,
  RESUMABLE_VARIANTS,
  storedRecords,
  textOf,
  untilRestored,
  untilStates,
  withOtherByte,
  writeToDisk,
  type Tab,
  type TabWindow,
} from '../support/page/index.js';

const untilStatus = ({ element }: Tab, text: string) =>
  eventually(() => expect(textOf(part(element, 'status'))).to.equal(text));
const untilNoRecords = () => eventually(async () => expect(await storedRecords()).to.have.length(0));

async function reloadAndList(tab: Tab, prepare?: (window: TabWindow) => unknown) {
  await tab.reload(prepare);
  await untilStates(tab.element, 'paused');
}

describe('after a reload with persist', () => {
  beforeEach(clearRecords);

  for (const variant of RESUMABLE_VARIANTS) {
    it(`lists a ${variant} upload, and sends only the rest once the file is chosen again`, async () => {
      const { tab, file, leftBytes, expectDone } = await interruptUpload(variant);
      await reloadAndList(tab);
      await untilStatus(tab, 'Choose the file again to go on');
      const [listed] = tab.element.uploads;
      expect(listed).to.include({ name: file.name, size: file.size, file: null });
      expect(listed.progress.confirmed).to.equal(file.size / 3);

      expect(tab.add(file)[0]).to.equal(listed);
      await expectDone(tab, file, leftBytes);
      await untilNoRecords();
    });
  }

  it('goes on when the page adds the file before the records are read', async () => {
    const { tab, file, leftBytes, expectDone } = await interruptUpload('tus');
    await tab.reload();
    tab.add(file);
    await expectDone(tab, file, leftBytes);
  });

  it('goes on when it is paused and resumed as it starts', async () => {
    const { tab, file, leftBytes, expectDone } = await interruptUpload('tus');
    await reloadAndList(tab, ({ IDBObjectStore }) => {
      const { get } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.get = function (key) {
        tab.element.pause();
        tab.element.resume();
        return get.call(this, key);
      };
    });
    tab.add(file);
    await expectDone(tab, file, leftBytes);
  });

  it('lists files that had not begun, and sends them on a protocol that cannot resume', async () => {
    const { server, attributes } = await createProxiedServer('form', { rules: [{ fault: { kind: 'stall', at: 0 } }] });
    const tab = await openTab({ ...attributes, concurrency: 1 });
    const files = randomFiles(3);
    tab.add(...files);
    await untilStates(tab.element, 'waiting', 'queued', 'queued');
    await eventually(async () => expect(await storedRecords()).to.have.length(3));
    await tab.reload();
    await untilStates(tab.element, 'paused', 'paused', 'paused');
    expect(tab.element.uploads.map(({ name }) => name)).to.deep.equal(['1.bin', '2.bin', '3.bin']);

    tab.add(...files);
    await untilStates(tab.element, 'done', 'done', 'done');
    expect(await server.stored(tab.element.uploads[2])).to.deep.equal(await digestOf(files[2]));
  });

  it('removes a listed upload from the server and from storage when it is cancelled', async () => {
    const { server, tab } = await interruptUpload('tus');
    await reloadAndList(tab);
    await clickInRow(tab.element, 'cancel');

    await untilNoRecords();
    await eventually(async () => expect(await server.leftovers()).to.deep.equal([]));
  });

  describe('a different file with the same name, size and date', () => {
    for (const variant of ['plupload', 'resumable', 'content-range', 'tus', 's3'] as const) {
      it(`is sent whole on ${variant}`, async () => {
        const { tab, file, expectDone } = await interruptUpload(variant);
        await reloadAndList(tab);
        const other = await withOtherByte(file, 54_321);
        tab.add(other);
        await expectDone(tab, other, other.size);
      });
    }

    const chunkBytes = 3_000_000;
    for (const [where, offset] of [
      ['the first byte', 0],
      ['the first byte of a later block of the fingerprint', 2 * 2 ** 20],
      ['the last byte of a chunk that was never acknowledged', 1.5 * chunkBytes - 1],
    ] as const) {
      it(`is told apart by ${where}`, async () => {
        const { tab, file, expectDone } = await interruptUpload('tus', { chunkBytes });
        await reloadAndList(tab);
        const other = await withOtherByte(file, offset);
        tab.add(other);
        await expectDone(tab, other, other.size);
      });
    }

    it('is not continued where a namesake has taken its place on the server', async () => {
      const { server, proxy, tab, file } = await interruptUpload('plupload');
      tab.element.uploads[0].pause();
      await proxy.replan({ rules: [{ fault: { kind: 'stall', at: 0.5 }, skip: 2 }] });
      // The paused file is left to get its reply, which ends when its connection does.
      await proxy.darken();
      await proxy.darken(false);
      tab.add(randomFile(file.name, file.size + 1));
      await proxy.untilFaults(2);
      await tab.reload();
      await untilStates(tab.element, 'paused', 'paused');

      const [upload] = tab.add(file);
      await upload.finished;
      expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
    });
  });

  describe('a file that came with a handle', () => {
    itWithFileSystem('goes on without a click while permission lasts', async () => {
      const { tab, file, leftBytes, expectDone } = await interruptUpload('tus', { give: pickWithHandle });
      await tab.reload();
      await expectDone(tab, file, leftBytes);
    });

    itWithFileSystem('goes on with one click where the browser must ask', async () => {
      const { tab, file, leftBytes, expectDone } = await interruptUpload('s3', { give: pickWithHandle });
      let questions = 0;
      await reloadAndList(tab, ({ FileSystemHandle }) =>
        Object.assign(FileSystemHandle.prototype, {
          queryPermission: async () => 'prompt',
          requestPermission: async () => (questions++, 'granted'),
        }),
      );
      await untilStatus(tab, 'Paused');
      expect(questions).to.equal(0);

      await clickInRow(tab.element, 'resume');
      await expectDone(tab, file, leftBytes);
      expect(questions).to.equal(1);
    });

    itWithFileSystem('stays paused if it was paused', async () => {
      const { tab, file, leftBytes, expectDone } = await interruptUpload('dropzone', { give: pickWithHandle });
      tab.element.pause();
      await eventually(async () => expect((await storedRecords())[0].paused).to.equal(true));
      await reloadAndList(tab);
      await untilStatus(tab, 'Paused');
      expect(tab.element.uploads[0].file).to.equal(null);

      await clickInRow(tab.element, 'resume');
      await expectDone(tab, file, leftBytes);
    });

    itWithFileSystem('is sent whole if it was changed on disk', async () => {
      const { tab, file, expectDone } = await interruptUpload('tus', { give: pickWithHandle });
      const other = await withOtherByte(file, 7);
      await tab.reload(() => writeToDisk(other));
      await expectDone(tab, other, other.size);
    });

    itWithFileSystem('is asked for again if it is gone from disk', async () => {
      const { tab, file, leftBytes, expectDone } = await interruptUpload('tus', { give: pickWithHandle });
      await reloadAndList(tab, async () => (await navigator.storage.getDirectory()).removeEntry(file.name));
      await untilStatus(tab, 'Choose the file again to go on');

      tab.add(file);
      await expectDone(tab, file, leftBytes);
    });
  });

  it('does not list the uploads of another endpoint', async () => {
    const { tab } = await interruptUpload('tus');
    tab.close();
    const other = await openTab((await createProxiedServer('tus')).attributes);
    await untilRestored(other);

    expect(other.element.uploads).to.have.length(0);
    expect(await storedRecords()).to.have.length.at.least(1);
  });
});
