import { expect } from 'chai';
import {
  clearRecords,
  createEndpoint,
  digestOf,
  eventually,
  folderFile,
  interruptUpload,
  openTab,
  randomFile,
  recordEvents,
  storedRecords,
  storeRecords,
  untilRestored,
  untilStates,
  withOtherByte,
} from '../support/page/index.js';

const inAlbum = (album, more = {}) => ({ fields: JSON.stringify({ album, ...more }) });
const untilRecords = (count) => eventually(async () => expect(await storedRecords()).to.have.length(count));

describe('a file that comes back', () => {
  beforeEach(clearRecords);

  it('is not taken for its namesake in another folder', async () => {
    const [first, second] = ['a/001.txt', 'b/001.txt'].map((path) => folderFile(path, 300_000));
    const { tab, server } = await interruptUpload('tus', { file: second });
    await tab.reload();
    await untilStates(tab.element, 'paused');
    tab.add(first, second);
    await untilStates(tab.element, 'done', 'done');

    for (const upload of tab.element.uploads) {
      const file = upload.path === 'a/001.txt' ? first : second;
      expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
      expect(await server.fieldsOf(upload)).to.include({ relativePath: upload.path });
    }
  });

  it('through add() passes the same check of its bytes', async () => {
    const { tab, file, expectDone } = await interruptUpload('tus');
    await tab.reload();
    await untilStates(tab.element, 'paused');
    const other = await withOtherByte(file, 9);
    tab.element.add({ name: file.name, body: new tab.window.Blob([other]) });
    await expectDone(tab, other, other.size);
  });

  it('finds its own record among others of its path and size', async () => {
    const { tab, file, server, leftBytes, laterPassages } = await interruptUpload('tus');
    const [record] = await storedRecords();
    const fingerprint = { ...record.fingerprint, digest: 'another' };
    await storeRecords([{ ...record, id: 'twin', addedAt: record.addedAt - 1, fingerprint, checkpoint: undefined }]);
    await tab.reload();
    await untilStates(tab.element, 'paused', 'paused');
    const [upload] = tab.add(file);
    await untilStates(tab.element, 'done', 'paused');

    expect(await server.stored(upload)).to.deep.equal(await digestOf(file));
    expect((await laterPassages()).reduce((bytes, { length }) => bytes + length, 0)).to.equal(leftBytes);
  });

  it('starts afresh when transform makes something longer of it', async () => {
    const { tab, file, expectDone } = await interruptUpload('dropzone', {
      give: (tab, file) => ((tab.element.transform = (picked) => picked), tab.add(file)),
    });
    await tab.reload();
    await untilStates(tab.element, 'paused');
    tab.element.transform = (picked) => new tab.window.Blob([picked, 'more']);
    tab.add(file);
    await expectDone(tab, new File([file, 'more'], file.name), file.size + 4);
  });
});

describe('a record', () => {
  beforeEach(clearRecords);

  for (const variant of ['tus', 'dropzone']) {
    it(`is listed and resumed only in its own album, on ${variant}`, async () => {
      const { tab, attributes, file, server, expectDone } = await interruptUpload(variant, { attributes: inAlbum(1) });
      tab.close();
      const other = await openTab({ ...attributes, ...inAlbum(2) });
      await untilRestored(other);
      expect(other.element.uploads).to.have.length(0);
      const [upload] = other.add(file);
      await expectDone(other, file, file.size);
      expect(await server.fieldsOf(upload)).to.include({ album: '2' });

      other.element.fields = { album: 1 };
      await untilStates(other.element, 'done', 'paused');
    });
  }

  it('is not listed under another query', async () => {
    const { tab, attributes } = await interruptUpload('dropzone');
    tab.close();
    const other = await openTab({ ...attributes, endpoint: `${attributes.endpoint}?album=2` });
    await untilRestored(other);
    expect(other.element.uploads).to.have.length(0);
  });

  it('is not listed under another persist-key, which is stored only as a digest', async () => {
    const { tab, attributes } = await interruptUpload('tus', { attributes: { 'persist-key': 'album-one' } });
    tab.close();
    expect(JSON.stringify(await storedRecords())).not.to.include('album-one');
    const other = await openTab({ ...attributes, 'persist-key': 'album-two' });
    await untilRestored(other);
    expect(other.element.uploads).to.have.length(0);
  });

  it('outlasts a new CSRF token', async () => {
    const setup = { attributes: inAlbum(1, { authenticity_token: 'old' }) };
    const { tab, attributes, file, leftBytes, expectDone } = await interruptUpload('tus', setup);
    tab.close();
    const next = await openTab({ ...attributes, ...inAlbum(1, { authenticity_token: 'new' }) });
    next.add(file);
    await expectDone(next, file, leftBytes);
  });

  it('belongs to its page’s path where fields is a function', async () => {
    const withFunction = (tab) => (tab.element.fields = () => ({ album: 1 }));
    const { tab } = await interruptUpload('tus', { give: (tab, file) => (withFunction(tab), tab.add(file)) });
    await tab.reload();
    withFunction(tab);
    await untilStates(tab.element, 'paused');

    tab.window.history.replaceState(null, '', '/albums/2');
    withFunction(tab);
    await untilStates(tab.element);
  });

  it('follows a file’s own fields', async () => {
    const sendTo = (album) => (window) =>
      window.addEventListener('upload-add', ({ detail }) => (detail.upload.fields = { album }));
    const { tab, file, server, expectDone } = await interruptUpload('tus', { prepare: sendTo(1) });
    await tab.reload();
    await untilStates(tab.element, 'paused');

    await tab.reload(sendTo(2));
    await untilRestored(tab);
    const [upload] = tab.add(file);
    await expectDone(tab, file, file.size);
    expect(await server.fieldsOf(upload)).to.include({ album: '2' });
  });

  it('without a destination is not resumed where the tus server knows other fields', async () => {
    const { tab, attributes, file, server, expectDone } = await interruptUpload('tus', { attributes: inAlbum(1) });
    tab.close();
    await storeRecords([{ ...(await storedRecords())[0], listing: undefined, destination: undefined }]);
    const other = await openTab({ ...attributes, ...inAlbum(2) });
    const [upload] = other.add(file);
    await expectDone(other, file, file.size);
    expect(await server.fieldsOf(upload)).to.include({ album: '2' });
  });
});

describe('what a reload leaves', () => {
  beforeEach(clearRecords);

  it('does not keep upload-complete from firing', async () => {
    const { tab } = await interruptUpload('tus');
    await tab.reload();
    await untilStates(tab.element, 'paused');
    const events = recordEvents(tab.element);
    const added = tab.add(randomFile('other.bin'));
    expect([...(await events.until('upload-complete')).done]).to.deep.equal([...added]);
  });

  it('has no file that was done when the page closed that very moment', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }, {}]);
    const tab = await openTab({ endpoint: endpoint.url });
    tab.add(randomFile());
    await untilRecords(1);
    const closed = new Promise((resolve) => tab.element.addEventListener('upload-success', () => resolve(tab.close())));
    await endpoint.release();
    await closed;
    const next = await openTab(tab.attributes);
    await untilRestored(next);
    expect(next.element.uploads).to.have.length(0);
  });

  for (const [cause, status, validate] of [
    ['the server', 422],
    ['validate', 200, () => 'No.'],
  ]) {
    it(`has no file that ${cause} refused`, async () => {
      const tab = await openTab({ endpoint: (await createEndpoint([{ status }])).url, manual: '' });
      tab.element.validate = validate;
      tab.add(randomFile());
      await untilRecords(1);
      tab.element.start();
      await untilStates(tab.element, 'failed');
      await untilRecords(0);
    });
  }

  it('has no file of a manual element that was removed', async () => {
    const tab = await openTab({ endpoint: '/upload', manual: '' });
    tab.add(randomFile());
    await untilRecords(1);
    tab.element.remove();
    await untilRecords(0);
  });

  it('is listed in order, however many records there are', async () => {
    const tab = await openTab({ endpoint: '/upload', manual: '' });
    const names = Array.from({ length: 1200 }, (_, index) => `${index}.txt`);
    tab.add(...names.map((name) => new File([], name)));
    await untilRecords(names.length);
    await tab.reload();
    await eventually(() => expect(tab.element.uploads).to.have.length(names.length));
    expect([...tab.element.uploads].map(({ name }) => name)).to.deep.equal(names);
    tab.element.cancel();
    await untilRecords(0);
  });
});
