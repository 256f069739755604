import { expect } from 'chai';
import { TransferQueue } from '../../../src/index.js';
import { click, mountForm } from '../../support/page/form.js';
import {
  createEndpoint,
  createUploadServer,
  drop,
  eventually,
  mount,
  openTab,
  part,
  parts,
  pick,
  randomFile,
  randomFiles,
  recordEvents,
  sleep,
  untilStates,
} from '../../support/page/index.js';
import { asPage, formOf, openForm } from '../../support/page/submit.js';

const stored = (...values) =>
  `existing='${JSON.stringify(values.map((value) => ({ name: `${value}.txt`, value, size: 900 })))}'`;
const mountField = (attributes = '', content = '') =>
  mountForm(
    `<upload-progress name="f" removed-name="gone" endpoint="/upload" value-from="name" ${attributes}>${content}</upload-progress>`,
  );

describe('value', () => {
  it('of an upload is null until it is done, in a bare queue too', async () => {
    const [upload] = new TransferQueue({ endpoint: '/upload', valueFrom: 'name' }).addFiles([randomFile('a')]);
    expect(upload.value).to.equal(null);
    await upload.finished;
    expect(upload.value).to.equal('a');
  });

  it('can be set: it keeps, drops and adds rows, leaves unfinished ones, and deletes and fires nothing', async () => {
    const deletions = await createEndpoint();
    const { element, entries } = await mountField(`multiple ${stored('x', 'y')} delete-endpoint="${deletions.url}"`);
    const [kept] = element.addFiles(randomFiles(2));
    await untilStates(element, 'done', 'done', 'done', 'done');
    element.manual = true;
    element.addFiles([randomFile('waiting')]);
    const heard = [];
    for (const type of ['input', 'change', 'upload-add', 'upload-remove'])
      element.addEventListener(type, () => heard.push(type));

    element.value = ['1.bin', 7, 'y'];
    expect(element.value).to.deep.equal(['1.bin', '7', 'y']);
    await element.updateComplete;
    expect(element.uploads.map(({ name }) => name)).to.deep.equal(['1.bin', '7', 'y.txt', 'waiting']);
    expect([element.uploads[0], entries()]).to.deep.equal([kept, ['f=1.bin', 'f=7', 'f=y', 'gone=x']]);
    expect([heard, await deletions.arrivals()]).to.deep.equal([[], []]);
  });

  it('is a string for one file, answers at once, and is in a submit that comes straight after', async () => {
    const { element, form, submits } = await mountField();
    expect(element.value).to.equal('');
    element.value = 'x';
    expect(element.value).to.equal('x');
    form.requestSubmit();
    await eventually(() => expect(submits).to.deep.equal([['f=x']]));
    expect(() => (element.value = [randomFile()])).to.throw(TypeError, 'addFiles');
  });

  it('does not depend on whether it or existing is set first', async () => {
    const { element, entries } = await mountField(`multiple ${stored('z')}`);
    element.value = ['b'];
    element.existing = [
      { name: 'a.txt', value: 'a' },
      { name: 'b.txt', value: 'b' },
    ];
    await element.updateComplete;
    expect([entries(), element.uploads[0].name]).to.deep.equal([['f=b', 'gone=a'], 'b.txt']);
  });

  it('keeps the uploads of a long list that the application had not heard of when it set it', async () => {
    const { element } = await mountField('multiple');
    element.transport = { send: async ({ upload: { name } }) => ({ status: 200, headers: {}, body: { name } }) };
    let model = [];
    element.addEventListener('input', () => (model = element.value));
    element.addEventListener('upload-success', () => (element.value = [...model]));
    await element.addFiles(randomFiles(150, 1)).at(-1).finished;
    await eventually(() => expect(model).to.have.length(150));
  });

  it('tells of a finished upload by input and change, and keeps the events of its parts to itself', async () => {
    const { element, form, find } = await mountField('multiple', '<input type="file" multiple>');
    const heard = [];
    for (const type of ['input', 'change']) {
      find('input').addEventListener(type, ({ target }) => heard.push(`own ${type} ${target.files.length}`));
      form.addEventListener(type, ({ target }) => heard.push(`${type} ${target.value}`));
    }
    await pick(part(element, 'browse'), { a: 'a' });
    await untilStates(element, 'done');
    part(element, 'name').dispatchEvent(new Event('input', { bubbles: true, composed: true }));
    expect(heard).to.deep.equal(['own input 1', 'own change 1', 'input a', 'change a']);
  });
});

describe('a field for one file', () => {
  it('takes a replacement whatever max-files and max-total-size say, also on a retry', async () => {
    const { element, entries } = await mountField(`manual max-files="1" max-total-size="1500" ${stored('old')}`);
    drop(element, [randomFile('new')]);
    const [upload] = element.uploads;
    upload.cancel();
    expect(entries()).to.deep.equal(['f=old']);
    upload.retry();
    element.start();
    await eventually(() => expect(entries()).to.deep.equal(['f=new', 'gone=old']));
  });

  it('falls back to the file in between', async () => {
    const { element, entries } = await mountField(stored('old'));
    drop(element, [randomFile('second')]);
    await untilStates(element, 'done');
    drop(element, [randomFile('third')]);
    element.cancel();
    expect(entries()).to.deep.equal(['f=second', 'gone=old']);
  });

  it('has only the file that was picked before the script came', async () => {
    const template = document.createElement('template');
    template.innerHTML = `<upload-progress name="f" endpoint="/upload" value-from="name" max-files="1" ${stored('old')}><input type="file"></upload-progress>`;
    const chosen = new DataTransfer();
    chosen.items.add(randomFile('early'));
    template.content.querySelector('input').files = chosen.files;
    const { form, entries } = await mountForm('');
    form.append(template.content);
    await untilStates(form.querySelector('upload-progress'), 'done');
    await eventually(() => expect(entries()).to.deep.equal(['f=early']));
  });

  it('goes on with its replacement after a reload, and falls back when that is given up', async () => {
    const server = await createUploadServer();
    await server.intercept({ method: 'PATCH', skip: 1, hold: true });
    const existing = JSON.stringify([{ name: 'old.txt', value: 'old' }]);
    const tab = await openTab({ ...server.attributes('tus'), 'chunk-size': 500, name: 'f', 'max-files': 1, existing });
    const [upload] = tab.add(randomFile('new'));
    await eventually(() => expect(upload.progress.confirmed).to.equal(500));
    await sleep(100);
    await tab.reload();
    await eventually(() => expect(tab.element.uploads.map(({ name }) => name)).to.deep.equal(['new']));
    tab.element.uploads[0].remove();
    expect(tab.element.value).to.equal('old');
    await server.release();
  });

  it('is missing for required as soon as its file is being deleted', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const { element, form } = await mountField(`required ${stored('old')} delete-endpoint="${endpoint.url}"`);
    const deletion = element.uploads[0].delete();
    expect(form.checkValidity()).to.equal(false);
    await endpoint.untilStates('held');
    await endpoint.release();
    await deletion;
  });
});

describe('existing, as the application’s state', () => {
  it('keeps every upload in its place as it is appended', async () => {
    const { element, entries } = await mountField('multiple');
    const events = recordEvents(element);
    let files = [];
    element.addEventListener('upload-success', ({ detail: { upload } }) => {
      element.existing = files = [...files, { name: upload.name, value: upload.value }];
    });
    const uploads = element.addFiles(randomFiles(3));
    await events.until('upload-complete');
    await element.updateComplete;
    element.clear();
    expect([entries(), events.details('upload-remove')]).to.deep.equal([['f=1.bin', 'f=2.bin', 'f=3.bin'], []]);
    expect(element.uploads).to.have.ordered.members(uploads);
  });

  it('lists a saved file that the application has cleared from the uploads', async () => {
    const { element, entries } = await mountField(`multiple ${stored()}`);
    await element.addFiles([randomFile('a')])[0].finished;
    element.clear();
    element.existing = [{ name: 'a', value: 'a' }];
    await element.updateComplete;
    expect(entries()).to.deep.equal(['f=a']);
  });

  it('follows a new order, unless the person has made one', async () => {
    const { element } = await mountField(`multiple ${stored('a', 'b', 'c')}`);
    const give = (...values) => (element.existing = values.map((value) => ({ name: value, value })));
    give('c', 'a', 'b');
    expect(element.value).to.deep.equal(['c', 'a', 'b']);
    element.uploads[2].move(0);
    give('a', 'd', 'c', 'b');
    expect(element.value).to.deep.equal(['b', 'c', 'a', 'd']);
  });
});

describe('after Turbo has saved the form', () => {
  const TURBO = `<script src="/node_modules/@hotwired/turbo/dist/turbo.es2017-umd.js"></script>`;

  for (const [how, attributes, method] of [
    ['morphs the page', '', 'morph'],
    ['replaces it, with a shared queue', 'queue="saved"', 'replace'],
  ]) {
    it(`and ${how}, the field starts empty`, async () => {
      const content = `<upload-progress id="field" name="f" multiple endpoint="/upload" value-from="name" ${attributes}></upload-progress>`;
      const again = `<p>Saved</p>${formOf('', content)}`;
      const stream = `<turbo-stream action="replace" method="${method}" target="all"><template><div id="all">${again}</div></template></turbo-stream>`;
      const { page, element, add, save, find, untilText } = await openForm(
        [{ ...asPage(''), headers: { 'content-type': 'text/vnd.turbo-stream.html' }, body: stream }],
        { before: `${TURBO}<div id="all">`, content },
      );
      await add(randomFile('a'))[0].finished;
      save();
      await untilText('Saved');
      expect(element.isConnected).to.equal(method === 'morph');
      await eventually(() => expect([...new page.FormData(find('form'))]).to.deep.equal([]));
    });
  }
});

describe('a boolean option', () => {
  it('is true as an empty property, and false as the attribute "false", unless HTML defines it', async () => {
    const names = ['sortable', 'camera', 'directory', 'noDuplicates', 'manual', 'multiple', 'required'];
    const element = await mount({
      sortable: 'false',
      camera: 'false',
      directory: 'false',
      'no-duplicates': 'false',
      manual: 'false',
      multiple: 'false',
      required: 'false',
    });
    expect(names.map((name) => element[name])).to.deep.equal([false, false, false, false, false, true, true]);
    for (const value of ['', false]) {
      for (const name of names) element[name] = value;
      expect(names.map((name) => element[name])).to.deep.equal(names.map(() => value === ''));
    }
    Object.assign(element, { sortable: '', manual: '', endpoint: '/upload' });
    element.addFiles([randomFile()]);
    await eventually(() => expect(parts(element, 'handle')).to.have.length(1));
    await untilStates(element, 'queued');
  });
});

describe('showPicker()', () => {
  it('opens the picker from a click, and throws while disabled', async () => {
    const { element, form } = await mountField('manual');
    const button = form.appendChild(
      Object.assign(document.createElement('button'), { type: 'button', textContent: 'Attach' }),
    );
    button.onclick = () => element.showPicker();
    await pick(button, { a: 'a' });
    await untilStates(element, 'queued');
    button.onclick = null;
    await click(button);
    element.disabled = true;
    expect(() => element.showPicker())
      .to.throw(DOMException)
      .with.property('name', 'InvalidStateError');
  });
});
