import { sendKeys } from '@web/test-runner-commands';
import { expect } from 'chai';
import { openPage } from '../../support/page/frames.js';
import { eventually, part, parts, randomFile, sleep, untilStates } from '../../support/page/index.js';
import { quarters } from '../../support/page/pictures.js';
import { SURROUNDINGS } from '../../support/page/surroundings.js';
import { fireWithFile } from '../../support/page/transfers.js';

async function open(name, size = {}) {
  const opened = await openPage(`<script src="/node_modules/axe-core/axe.min.js"></script>${SURROUNDINGS[name]}`);
  Object.assign(opened.page.frameElement, size);
  await opened.upgrade();
  const elements = [...opened.page.document.querySelectorAll('upload-progress')];
  await Promise.all(elements.map((element) => element.updateComplete));
  return { ...opened, elements, find: (selector) => opened.page.document.querySelector(selector) };
}

async function openEditor({ element, adopt }, size) {
  element.addFiles([adopt(await quarters('a.png', size))]);
  await eventually(() => expect(part(element, 'editor').open).to.equal(true));
  part(element, 'crop').focus();
}

async function contrastFaults(page, element) {
  const { violations } = await page.axe.run(element, { runOnly: ['color-contrast'] });
  return [...violations].flatMap(({ nodes }) => nodes.map(({ failureSummary }) => failureSummary)).join('\n');
}

describe('in real surroundings', () => {
  for (const [name, isOpen] of Object.entries({
    'a Bootstrap modal': (find) => find('.modal').classList.contains('show'),
    'a native dialog': (find) => find('dialog').open,
  })) {
    it(`Escape closes only the crop editor, in ${name}, and the next one closes that`, async () => {
      const opened = await open(name);
      const { element, find, problems } = opened;
      await eventually(() => expect(isOpen(find)).to.equal(true));
      await openEditor(opened);
      await sendKeys({ press: 'Escape' });
      await untilStates(element);
      await sleep(50);
      expect([isOpen(find), parts(element, 'editor'), problems]).to.deep.equal([true, [], []]);
      element.focus();
      await sendKeys({ press: 'Escape' });
      await eventually(() => expect(isOpen(find)).to.equal(false));
    });
  }

  it('a drop goes to the uploader of the tab that is shown', async () => {
    const { elements, find } = await open('tabs');
    fireWithFile(find('h1'), 'drop');
    find('#second-tab').click();
    await eventually(() => expect(find('#second').checkVisibility()).to.equal(true));
    for (const file of ['b', 'c']) fireWithFile(find('h1'), 'drop', { file });
    expect(elements.map(({ uploads }) => uploads.length)).to.deep.equal([1, 2]);
  });

  it('a rich-text editor keeps what is pasted into it', async () => {
    const { element, find } = await open('a rich-text editor');
    const editor = await eventually(() => find('trix-editor').editor.element);
    editor.focus();
    fireWithFile(editor, 'paste');
    expect(element.uploads).to.have.length(0);
    fireWithFile(find('h1'), 'drop');
    expect(element.uploads).to.have.length(1);
  });

  it('has its contrast under Tailwind, as the page turns dark and light again', async () => {
    const { page, element, adopt } = await open('Tailwind');
    element.addFiles([randomFile('a.txt'), randomFile('b.txt'), randomFile('large.txt', 9000)].map(adopt));
    await untilStates(element, 'done', 'done');
    const grounds = new Set();
    for (const dark of [true, false]) {
      page.document.documentElement.classList.toggle('dark', dark);
      await eventually(() =>
        expect(page.getComputedStyle(part(element, 'list')).colorScheme).to.equal(dark ? 'dark' : 'light'),
      );
      grounds.add(page.getComputedStyle(page.document.body).backgroundColor);
      expect(await contrastFaults(page, element)).to.equal('');
    }
    expect(grounds.size).to.equal(2);
  });

  for (const [width, height] of [
    [667, 320],
    [320, 480],
  ]) {
    it(`all of the crop editor is in reach on a phone of ${width} × ${height}`, async () => {
      const opened = await open('a phone', { width, height });
      await openEditor(opened, { width: 300, height: 900 });
      for (const name of ['crop', 'turn', 'cancel', 'apply']) {
        const { top, bottom, left, right } = part(part(opened.element, 'editor'), name).getBoundingClientRect();
        expect(Math.min(top, left, height - bottom, width - right), name).to.be.at.least(0);
      }
      expect(part(opened.element, 'crop').offsetWidth).to.be.above(70);
    });
  }
});
