import { expect } from 'chai';
import {
  clearRecords,
  createProxiedServer,
  digestOf,
  eventually,
  interruptUpload,
  openTab,
  randomFile,
  storedRecords,
  storeRecords,
  untilRestored,
  untilStates,
  withOtherByte,
  type TabWindow,
} from '../support/page/index.js';

const DAY_MS = 24 * 60 * 60_000;

describe('resume records', () => {
  beforeEach(clearRecords);

  for (const variant of ['resumable', 'content-range', 'tus', 's3'] as const) {
    it(`hold no credentials and no contents on ${variant}`, async () => {
      const file = new File(['secret '.repeat(variant === 's3' ? 2_000_000 : 50_000)], 'a.txt');
      const { proxy } = await interruptUpload(variant, {
        file,
        attributes: { headers: '{"Authorization":"Bearer secret"}', fields: '{"token":"secret"}' },
        give(tab) {
          tab.element.endpoint += '?token=secret';
          tab.add(file);
        },
      });
      expect((await proxy.passages())[0].target).to.include('token=secret');

      const text = JSON.stringify(await storedRecords(), (_name, value: unknown) => {
        expect(Object.prototype.toString.call(value)).to.match(/Object|Array]|String|Number|Boolean|Undefined/);
        return value;
      });
      expect(text).not.to.match(/secret|signature|credential/i);
      expect(text).to.have.length.below(1000);
    });
  }

  it('are found again under a new token in the endpoint’s query, given a persist-key', async () => {
    const setup = { attributes: { 'persist-key': 'inbox' } };
    const { tab, attributes, file, leftBytes, expectDone } = await interruptUpload('dropzone', setup);
    tab.close();
    const next = await openTab({ ...attributes, endpoint: `${attributes.endpoint}?token=new` });
    next.add(file);
    await expectDone(next, file, leftBytes);
  });

  it('last seven days, and are then deleted unlisted', async () => {
    const { tab, attributes } = await interruptUpload('dropzone');
    tab.close();
    const [record] = await storedRecords();
    expect(record.version).to.equal(1);
    expect(record.expiresAt - Date.now()).to.be.closeTo(7 * DAY_MS, 60_000);

    const later = await openTab(attributes, ({ Date }) => (Date.now = () => record.expiresAt + 1));
    await untilRestored(later);
    expect(later.element.uploads).to.have.length(0);
    await eventually(async () => expect(await storedRecords()).to.have.length(0));
  });

  it('expire with the upload on a tus server', async () => {
    await interruptUpload('tus');
    const [{ expiresAt, checkpoint }] = await storedRecords();

    expect(expiresAt).to.be.below(Date.now() + 6 * DAY_MS);
    expect(checkpoint).to.include({ expiresAt });
  });

  it('of a newer format are neither listed nor deleted', async () => {
    const { tab, attributes } = await interruptUpload('tus');
    tab.close();
    const newer = { ...(await storedRecords())[0], version: 2, expiresAt: 0 };
    await storeRecords([newer]);
    const next = await openTab(attributes);
    await untilRestored(next);

    expect(next.element.uploads).to.have.length(0);
    await eventually(async () => expect(await storedRecords()).to.deep.equal([newer]));
  });

  it('that fell behind the server vouch for nothing', async () => {
    const { tab, attributes, file, proxy, server } = await interruptUpload('tus');
    tab.close();
    const [record] = await storedRecords();
    // The server has all of the file, and the record dates from before its first byte.
    const headers = { 'Tus-Resumable': '1.0.0', 'Content-Type': 'application/offset+octet-stream' };
    const { url } = record.checkpoint as { url: string };
    const offset = (await fetch(url, { method: 'HEAD', headers })).headers.get('Upload-Offset')!;
    const body = file.slice(Number(offset));
    await fetch(url, { method: 'PATCH', headers: { ...headers, 'Upload-Offset': offset }, body });
    await storeRecords([{ ...record, stored: 0, fingerprint: { bytes: 0, digest: '' } }]);
    expect((await proxy.passages()).at(-1).status).to.equal(204);

    const other = await withOtherByte(file, 0);
    const [upload] = (await openTab(attributes)).add(other);
    await upload.finished;
    expect(await server.stored(upload)).to.deep.equal(await digestOf(other));
  });

  it('are not written without persist', async () => {
    const { proxy, attributes } = await createProxiedServer('tus', { rules: [{ fault: { kind: 'stall', at: 0 } }] });
    const tab = await openTab(attributes);
    tab.element.persist = false;
    tab.add(randomFile());
    await proxy.untilFaults();

    expect(await storedRecords()).to.have.length(0);
  });
});

describe('an upload with persist', () => {
  beforeEach(clearRecords);

  const refuse = (name: string) => () => {
    throw new DOMException('Refused.', name);
  };
  const troubles: Record<string, (window: TabWindow) => unknown> = {
    blocked(window) {
      Object.defineProperty(window, 'indexedDB', { get: refuse('SecurityError') });
      window.LockManager.prototype.request = async () => refuse('SecurityError')();
    },
    missing: (window) => Object.defineProperty(window, 'indexedDB', { value: undefined }),
    silent: ({ IDBFactory }) => (IDBFactory.prototype.open = () => ({}) as IDBOpenDBRequest),
    // A write over the quota is accepted, and its transaction then aborts.
    full({ IDBObjectStore }) {
      const { put } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.put = function (record) {
        const request = put.call(this, record);
        if (record.stored) request.onsuccess = () => this.transaction.abort();
        return request;
      };
    },
  };

  for (const [trouble, prepare] of Object.entries(troubles)) {
    it(`loses only its persistence when storage is ${trouble}`, async () => {
      const rules = [{ fault: { kind: 'cut', at: 0.5 }, match: '^PATCH', skip: 1 }];
      const { server, attributes } = await createProxiedServer('tus', { rules });
      const tab = await openTab({ ...attributes, 'chunk-size': 1000, 'retry-delay': 0, concurrency: 1 }, prepare);
      const unhandled: unknown[] = [];
      tab.window.addEventListener('unhandledrejection', ({ reason }) => unhandled.push(reason));
      tab.window.addEventListener('error', ({ error }) => unhandled.push(error));
      // Enough files that waiting for storage once for each would run out the test's time.
      const files = Array.from({ length: 8 }, (_, index) => randomFile(`${index}.bin`, 3000));
      const uploads = tab.add(...files);
      await untilStates(tab.element, ...files.map(() => 'done'));

      expect(await server.stored(uploads[0])).to.deep.equal(await digestOf(files[0]));
      expect(await server.requests('POST')).to.have.length(files.length);
      expect(unhandled).to.deep.equal([]);
      await eventually(async () => expect(await storedRecords()).to.have.length(0));
    });
  }
});
