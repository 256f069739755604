import { expect } from 'chai';
import { dragFromDisk, itInChromium } from '../../support/page/disk-files.js';
import { mountMarkup } from '../../support/page/form.js';
import {
  afterTest,
  drop,
  eventually,
  mount,
  part,
  randomFile,
  sleep,
  textOf,
  untilStates,
} from '../../support/page/index.js';
import { looksOf, quarters } from '../../support/page/pictures.js';
import { fireWithFile as fire } from '../../support/page/transfers.js';

const uploader = (attributes = '') => `<upload-progress manual multiple ${attributes}></upload-progress>`;
const countsOf = (elements) => elements.map(({ uploads }) => uploads.length);
const EVERYWHERE = uploader('drop-target="document"');

describe('a drop or a paste on the page', () => {
  for (const [where, first] of Object.entries({
    'in a hidden section': `<section hidden>${EVERYWHERE}</section>`,
    'in closed details': `<details>${EVERYWHERE}</details>`,
    'in a closed dialog': `<dialog>${EVERYWHERE}</dialog>`,
    invisible: `<div style="visibility: hidden">${EVERYWHERE}</div>`,
    inert: `<div inert>${EVERYWHERE}</div>`,
    disabled: uploader('drop-target="document" disabled'),
  })) {
    it(`passes over an uploader that is ${where}`, async () => {
      const { elements, find } = await mountMarkup(`${first}${EVERYWHERE}<p>Text</p>`);
      for (const type of ['drop', 'paste']) fire(find('p'), type);
      expect(countsOf(elements)).to.deep.equal([0, 2]);
    });
  }

  it('passes over an uploader behind a modal', async () => {
    const { elements, find } = await mountMarkup(`${EVERYWHERE}<dialog>${EVERYWHERE}<p>Text</p></dialog>`);
    find('dialog').showModal();
    fire(find('p'), 'drop');
    expect(countsOf(elements)).to.deep.equal([0, 1]);
  });

  it('goes to the uploader with the nearer target', async () => {
    const { elements, find } = await mountMarkup(`${EVERYWHERE}${uploader('drop-target="p"')}<p>Text</p>`);
    fire(find('p'), 'drop');
    expect(countsOf(elements)).to.deep.equal([0, 1]);
  });

  for (const [what, markup] of Object.entries({
    'an editor': '<div id="other" contenteditable></div>',
    'another file input': '<input id="other" type="file">',
    'a handler of the page’s':
      '<p id="other" ondrop="event.preventDefault()" onpaste="event.preventDefault()">Text</p>',
  })) {
    it(`is left to ${what}`, async () => {
      const { element, find } = await mountMarkup(EVERYWHERE + markup);
      element.focus();
      for (const type of ['drop', 'paste']) fire(find('#other'), type);
      expect(element.uploads).to.deep.equal([]);
    });
  }

  it('is taken although the page keeps the browser from opening dropped files', async () => {
    const guard = (event) => event.preventDefault();
    document.body.addEventListener('drop', guard);
    afterTest(() => document.body.removeEventListener('drop', guard));
    const { element, find } = await mountMarkup(`${EVERYWHERE}<p>Text</p>`);
    fire(find('p'), 'drop');
    expect(element.uploads).to.have.length(1);
  });

  for (const [ending, end] of Object.entries({
    'its drop': (column) => fire(column, 'drop'),
    'a drop outside the window': (column) => column.dispatchEvent(new PointerEvent('pointerover', { bubbles: true })),
  })) {
    it(`is taken after a card that was dragged has been removed by ${ending}`, async () => {
      const { element, find } = await mountMarkup(`${EVERYWHERE}<main><p draggable="true">Card</p></main>`);
      find('p').dispatchEvent(new DragEvent('dragstart', { bubbles: true }));
      find('p').remove();
      end(find('main'));
      fire(find('main'), 'drop', { file: 'mine.bin' });
      expect(element.uploads.map(({ name }) => name)).to.deep.equal(['mine.bin']);
    });
  }
});

it('sends a file whole that another element is cropping', async () => {
  const [cropping, other] = [
    await mount({ endpoint: '/upload', crop: '1:1' }),
    await mount({ endpoint: '/upload', 'image-max': 1000 }),
  ];
  const file = await quarters();
  cropping.addFiles([file]);
  const apply = await eventually(() => part(cropping, 'apply'));
  const [upload] = other.addFiles([file]);
  apply.click();
  await upload.finished;
  expect(await looksOf(upload.file)).to.include('400x200');
});

describe('what a person is told', () => {
  const spoken = (element) => element.shadowRoot.querySelector('[aria-live=polite]').textContent;

  for (const attributes of [
    { endpoint: '/upload', manual: '' },
    { protocol: 'submit', name: 'f' },
  ]) {
    it(`includes files that wait, and one that is removed, with ${Object.keys(attributes)}`, async () => {
      const element = await mount({ ...attributes, multiple: '' });
      drop(element, [randomFile('a.bin'), randomFile('b.bin')]);
      await eventually(() => expect(spoken(element)).to.equal('2 files ready'));
      part(element, 'remove').focus();
      part(element, 'remove').click();
      await eventually(() => expect(spoken(element)).to.equal('a.bin removed. 1 file ready'));
    });
  }

  itInChromium('includes a folder that is empty', async () => {
    const element = await mount({ endpoint: '/upload', manual: '', multiple: '' });
    await dragFromDisk(part(element, 'dropzone'), { 'none/inner/': '', 'some/a.txt': 'a' });
    await untilStates(element, 'queued');
    await eventually(() => expect(textOf(part(element, 'rejections'))).to.include('none: The folder is empty.'));
  });

  for (const [accept, lang, words] of [
    ['image/*,video/*', 'en', 'Use pictures, videos.'],
    [
      'application/vnd.openxmlformats-officedocument.wordprocessingml.document,image/jpeg,.jpg',
      'en',
      'Use .docx, .jpg.',
    ],
    ['application/epub+zip', 'en', 'Use .epub.'],
    ['image/*', 'de', 'Verwenden Sie Bilder.'],
  ]) {
    it(`says "${words}" for accept="${accept}"`, async () => {
      const element = await mount({ endpoint: '/upload', accept, lang });
      drop(element, [randomFile('a.txt', 1, 'text/plain')]);
      await sleep(0);
      await eventually(() => expect(textOf(part(element, 'rejections'))).to.include(words));
    });
  }
});
