import { expect } from 'chai';
import { attachDropZone, TransferQueue } from '../../src/core.js';
import { dragFromDisk, itInChromium } from '../support/page/disk-files.js';
import { mountMarkup } from '../support/page/form.js';
import {
  afterTest,
  createEndpoint,
  eventually,
  mount,
  pick,
  randomFile,
  randomFiles,
  sleep,
  trackResources,
  untilStates,
} from '../support/page/index.js';
import { fireWithFile } from '../support/page/transfers.js';

function queueWith(options = {}) {
  const queue = new TransferQueue({ endpoint: '/upload', valueFrom: 'name', ...options });
  afterTest(() => queue.cancel());
  return queue;
}

const namesIn = (queue) => queue.snapshot.uploads.map(({ name }) => name);

describe('a snapshot', () => {
  it('is frozen, current without a subscriber, and the same until something changes', async () => {
    const queue = queueWith({ manual: true, maxSize: 2000 });
    const empty = queue.snapshot;
    queue.configure({ retries: 1 });
    await sleep(0);
    expect(queue.snapshot).to.equal(empty);

    const [upload] = queue.addFiles([randomFile('a.bin'), randomFile('large.bin', 3000)]);
    const { uploads, rejections, counts, progress, value } = queue.snapshot;
    expect(uploads[0]).to.include({ id: upload.id, name: 'a.bin', size: 1000, state: 'queued', value: null, upload });
    expect(rejections.map(({ file, error }) => [file.name, error.code])).to.deep.equal([['large.bin', 'too-large']]);
    for (const part of [queue.snapshot, uploads, uploads[0], uploads[0].progress, rejections, counts, progress, value])
      expect(Object.isFrozen(part)).to.equal(true);

    queue.start();
    await upload.finished;
    expect(queue.snapshot).to.deep.include({ value: ['a.bin'] });
    expect([queue.snapshot.progress.percent, queue.snapshot.uploads[0].progress.percent]).to.deep.equal([100, 100]);
    queue.clear();
    expect(queue.snapshot).to.deep.include({ uploads: [], rejections: [], value: [] });
  });

  it('makes one new row for a change to one of 10,000', () => {
    const queue = queueWith({ manual: true });
    const uploads = queue.addFiles(randomFiles(10_000, 1));
    const before = queue.snapshot;
    uploads[5000].cancel();
    const changed = queue.snapshot.uploads.filter((row, index) => row !== before.uploads[index]);
    expect(changed.map(({ upload, state }) => [upload, state])).to.deep.equal([[uploads[5000], 'cancelled']]);
    expect(queue.snapshot.value).to.equal(before.value);
  });
});

describe('subscribe()', () => {
  it('calls at once, once for many changes, with moving figures, and never after the unsubscribe', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const queue = queueWith({ endpoint: endpoint.url, manual: true });
    const heard = [];
    const { subscribe } = queue;
    const unsubscribe = subscribe((snapshot) => heard.push(snapshot));
    expect(heard).to.deep.equal([queue.snapshot]);

    for (const file of randomFiles(3)) queue.addFiles([file]);
    await eventually(() => expect(heard.map(({ uploads }) => uploads.length)).to.deep.equal([0, 3]));
    queue.start();
    await eventually(() => expect(heard.at(-1).progress.loaded).to.equal(3000));
    unsubscribe();
    const count = heard.length;
    await endpoint.release();
    await untilStates(queue, 'done', 'done', 'done');
    await sleep(150);
    expect(heard).to.have.length(count);
  });

  it('goes on where there are no frames, as in a hidden tab, and keeps no timer when idle', async () => {
    const { requestAnimationFrame } = window;
    window.requestAnimationFrame = () => 0;
    afterTest(() => (window.requestAnimationFrame = requestAnimationFrame));
    const queue = queueWith();
    let last;
    afterTest(queue.subscribe((snapshot) => (last = snapshot)));
    queue.addFiles([randomFile('a.bin')]);
    await eventually(() => expect(last.value).to.deep.equal(['a.bin']));
  });

  it('leaves no frame or timer behind', async () => {
    const alive = trackResources();
    const queue = queueWith({ manual: true, noUnloadWarning: true });
    const unsubscribe = queue.subscribe(() => {});
    queue.addFiles([randomFile()]);
    expect(alive()).to.include('setTimeout');
    unsubscribe();
    expect(alive()).to.deep.equal([]);
  });
});

describe('attachDropZone()', () => {
  async function zoneFor(queue) {
    const { find } = await mountMarkup('<div id="zone" style="height: 9em"><textarea></textarea></div>');
    const detach = attachDropZone(find('#zone'), queue);
    afterTest(detach);
    return { zone: find('#zone'), text: find('textarea'), detach };
  }

  it('takes drops and pastes, tells of a drag, and leaves pasted text alone', async () => {
    const queue = queueWith({ manual: true });
    const { zone, text, detach } = await zoneFor(queue);
    const dragState = () => [queue.snapshot.dragging, zone.hasAttribute('data-upload-dragging')];
    fireWithFile(text, 'dragenter');
    expect(dragState()).to.deep.equal([true, true]);
    fireWithFile(text, 'drop', { file: 'dropped' });
    expect(dragState()).to.deep.equal([false, false]);
    fireWithFile(text, 'paste', { file: 'pasted' });
    fireWithFile(text, 'paste', { file: 'picture of a table', text: 'a table' });
    fireWithFile(text, 'dragenter');
    detach();
    fireWithFile(text, 'drop', { file: 'too late' });
    expect([namesIn(queue), dragState()]).to.deep.equal([
      ['dropped', 'pasted'],
      [false, false],
    ]);
  });

  it('takes the whole page, but not what an uploader in it has taken', async () => {
    const queue = queueWith({ manual: true });
    afterTest(attachDropZone(document, queue));
    const element = await mount({ endpoint: '/upload', manual: '' });
    fireWithFile(element, 'drop', { file: 'theirs' });
    fireWithFile(document.body, 'drop', { file: 'ours' });
    expect([namesIn(queue), namesIn(element.transferQueue)]).to.deep.equal([['ours'], ['theirs']]);
  });

  for (const [multiple, paths, refused] of [
    [true, ['trip/a.txt', 'trip/b.txt'], []],
    [false, ['trip/a.txt'], ['too-many']],
  ]) {
    itInChromium(`reads a folder, with multiple ${multiple}`, async () => {
      const queue = queueWith({ manual: true, multiple });
      await dragFromDisk((await zoneFor(queue)).zone, { 'trip/a.txt': 'a', 'trip/b.txt': 'b' });
      await eventually(() => expect(queue.snapshot.uploads.map(({ path }) => path)).to.deep.equal(paths));
      expect(queue.snapshot.rejections.map(({ error }) => error.code)).to.deep.equal(refused);
    });
  }

  it('obeys the element whose queue it is given', async () => {
    const element = await mount({ endpoint: '/upload', name: 'one', manual: '' });
    const { zone } = await zoneFor(element.transferQueue);
    for (const file of ['first', 'second']) fireWithFile(zone, 'drop', { file });
    expect(namesIn(element.transferQueue)).to.deep.equal(['second']);
  });
});

it('showPicker() opens a picker under the queue’s options, and the page hears nothing of its input', async () => {
  const queue = queueWith({ multiple: true, accept: 'TXT' });
  const { find } = await mountMarkup('<button>Attach</button>');
  let opened;
  find('button').onclick = () => {
    queue.showPicker();
    opened = document.body.lastElementChild;
  };
  const heard = [];
  document.onchange = ({ type }) => heard.push(type);
  afterTest(() => (document.onchange = null));
  await pick(find('button'), { 'a.txt': 'a', 'b.txt': 'b' });
  await untilStates(queue, 'done', 'done');
  expect([opened.accept, opened.multiple, opened.isConnected, heard]).to.deep.equal(['.txt', true, false, []]);
});
