import { expect } from 'chai';
import {
  clearRecords,
  clickInRow,
  eventually,
  interruptUpload,
  openTab,
  itWithFileSystem,
  pickWithHandle,
  storedRecords,
  untilRestored,
  untilStates,
  type TabWindow,
} from '../support/page/index.js';

/** As on a plain HTTP origin. */
function withoutLocks({ navigator }: TabWindow): void {
  Object.defineProperty(navigator, 'locks', { value: undefined });
}

for (const [title, prepare] of [
  ['two tabs with persist', undefined],
  ['two tabs with persist and no Web Locks', withoutLocks],
] as const) {
  describe(title, () => {
    beforeEach(clearRecords);

    /** Two tabs that both list the upload of one that has closed. */
    async function openRivals(setup = {}) {
      const interrupted = await interruptUpload('tus', { prepare, ...setup });
      interrupted.tab.close();
      const [first, second] = await Promise.all([1, 2].map(() => openTab(interrupted.attributes, prepare)));
      return { ...interrupted, first, second };
    }

    /** The first has taken the upload over, and is stuck at the same place. */
    async function openBusyRivals() {
      const rivals = await openRivals();
      await Promise.all([rivals.first, rivals.second].map(({ element }) => untilStates(element, 'paused')));
      await rivals.proxy.replan({ rules: [{ fault: { kind: 'withhold-reply' }, match: '^HEAD' }] });
      rivals.first.add(rivals.file);
      await rivals.proxy.untilFaults(2);
      return rivals;
    }

    it('do not list what the other is sending', async () => {
      const { attributes } = await interruptUpload('tus', { prepare });
      const other = await openTab(attributes, prepare);
      await untilRestored(other);

      expect(other.element.uploads).to.have.length(0);
    });

    it('refuse a file that the other has taken over, and go on with it once the other has closed', async () => {
      const { first, second, file, leftBytes, laterPassages, expectDone } = await openBusyRivals();
      const before = await laterPassages();
      const [upload] = second.add(file);
      await untilStates(second.element, 'failed');
      expect(upload.error.message).to.equal('Another tab is uploading this file.');
      expect(await laterPassages()).to.have.length(before.length);

      first.close();
      await clickInRow(second.element, 'retry');
      await expectDone(second, file, leftBytes);
    });

    it('do not cancel what the other has taken over', async () => {
      const { server, second } = await openBusyRivals();
      const [{ id }] = await storedRecords();
      second.element.cancel();
      // The cancelled row's claim runs beside this one's check that the other tab is open, and began earlier.
      await untilRestored(await openTab(second.attributes, prepare));

      expect(await server.requests('DELETE')).to.have.length(0);
      expect((await storedRecords()).map((record) => record.id)).to.include(id);
    });

    itWithFileSystem('send a file once when both can open it by its handle', async () => {
      const { server, first, second, file, leftBytes, expectDone } = await openRivals({ give: pickWithHandle });
      const winner = await eventually(() => {
        const listing = [first, second].filter(({ element }) => element.uploads.length);
        expect(listing.map(({ element }) => element.uploads[0].state)).to.deep.equal(['done']);
        return listing[0];
      });

      await expectDone(winner, file, leftBytes);
      expect(await server.names()).to.have.length(1);
    });
  });
}
