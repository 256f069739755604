import { expect } from 'chai';
import { mountMarkup } from '../../support/page/form.js';
import { openPage } from '../../support/page/frames.js';
import {
  drop,
  eventually,
  folderFile,
  mount,
  part,
  parts,
  pick,
  randomFile,
  recordEvents,
  untilStates,
} from '../../support/page/index.js';
import { twoColourPhoto } from '../../support/page/photos.js';

const UPLOADER = '<upload-progress endpoint="/upload" manual><input type="file" multiple></upload-progress>';

describe('in a real page', () => {
  for (const parent of [
    '<fieldset>*</fieldset>',
    '<table><tr><td>*</td></tr></table>',
    '<div style="display: grid"><div>*</div></div>',
    '<div style="display: flex"><div>*</div></div>',
    '<div style="float: left">*</div>',
  ]) {
    it(`fits a narrow screen in ${parent}`, async () => {
      const { element } = await mountMarkup(`<div style="width: 375px">${parent.replace('*', UPLOADER)}</div>`);
      element.addFiles([randomFile(`${'long '.repeat(30)}.txt`)]);
      const { right } = (await eventually(() => part(element, 'remove'))).getBoundingClientRect();
      expect(right).to.be.within(300, 385);
    });
  }

  for (const input of ['<input type="file" multiple>', '']) {
    it(`is heard to be clicked once, with "${input}" inside`, async () => {
      const { element, find } = await mountMarkup(
        `<dialog><upload-progress endpoint="/upload">${input}</upload-progress></dialog>`,
      );
      const clicks = [];
      find('dialog').addEventListener('click', ({ clientX }) => clicks.push(clientX > 0));
      find('dialog').showModal();
      await pick(part(element, 'browse'), { 'a.txt': 'a' });
      await untilStates(element, 'done');
      expect(clicks).to.deep.equal([true]);
    });
  }

  it('takes nothing from a drag that began in the page, and takes the next from outside', async () => {
    const element = await mount({ endpoint: '/upload', manual: '', 'drop-target': 'document' });
    document.body.dispatchEvent(new DragEvent('dragstart', { bubbles: true }));
    expect(drop(element, [randomFile('logo.png')]).dragover.defaultPrevented).to.equal(false);
    document.body.dispatchEvent(new DragEvent('dragend', { bubbles: true }));
    drop(element, [randomFile('mine.png')]);
    expect(element.uploads.map(({ name }) => name)).to.deep.equal(['mine.png']);
  });

  for (const [accept, name, type] of [
    ['image/*', 'a.jxl', ''],
    ['application/vnd.ms-outlook', 'a.msg', ''],
    ['application/vnd.rar', 'a.rar', 'application/x-rar-compressed'],
    ['application/epub+zip', 'A.EPUB', 'application/octet-stream'],
  ]) {
    it(`accepts ${name} as ${accept}, and no other file`, async () => {
      const element = await mount({ endpoint: '/upload', manual: '', accept });
      const events = recordEvents(element);
      element.addFiles([randomFile(name, 1, type), randomFile('b.dwf')]);
      await events.until('upload-reject');
      await eventually(() => expect(element.uploads.map((upload) => upload.name)).to.deep.equal([name]));
    });
  }

  it('passes over housekeeping files in silence, but only under accept', async () => {
    const files = ['t/._a.png', 't/.DS_Store', 't/Thumbs.db', 't/__MACOSX/b.png', 't/a.png'].map((path) =>
      folderFile(path),
    );
    const element = await mount({ endpoint: '/upload', manual: '', accept: 'image/*' });
    expect(element.addFiles(files).map(({ path }) => path)).to.deep.equal(['t/a.png']);
    await element.updateComplete;
    expect(parts(element, 'rejections')).to.have.length(0);
    element.accept = undefined;
    expect(element.addFiles(files)).to.have.length(5);
  });

  for (const when of ['before', 'after']) {
    it(`works when it is moved into a frame ${when} its first render`, async () => {
      const { page, adopt, problems } = await openPage('');
      const element = when === 'after' ? await mount() : document.createElement('upload-progress');
      Object.assign(element, { endpoint: '/upload', variant: 'gallery' });
      page.document.body.append(element);
      element.addFiles([adopt(await twoColourPhoto())]);
      await untilStates(element, 'done');
      await eventually(() =>
        expect(page.getComputedStyle(part(element, 'thumbnail').querySelector('canvas')).position).to.equal('absolute'),
      );
      expect([page.getComputedStyle(part(element, 'list')).display, problems]).to.deep.equal(['grid', []]);

      document.body.append(element);
      await eventually(() => expect(getComputedStyle(part(element, 'list')).display).to.equal('grid'));
      element.remove();
    });
  }
});
