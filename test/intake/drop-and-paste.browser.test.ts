import { sendKeys } from '@web/test-runner-commands';
import { expect } from 'chai';
import { dragFromDisk, itInChromium } from '../support/page/disk-files.js';
import { click, mountMarkup } from '../support/page/form.js';
import { drop, eventually, part, parts, randomFile, trackResources } from '../support/page/index.js';
import { fireWithFile as fire } from '../support/page/transfers.js';

const MARK = 'data-upload-dragging';

const uploader = (attributes = '') => `<upload-progress manual multiple ${attributes}></upload-progress>`;
const namesIn = (element) => element.uploads.map(({ name }) => name);

describe('drop-target', () => {
  const page = (attributes = '') => `<div id="zone"><p>Inside</p></div><aside>Outside</aside>${uploader(attributes)}`;
  const kinds = {
    'a selector': { given: () => '#zone', marked: '#zone' },
    'an element': { given: () => document.querySelector('#zone'), marked: '#zone' },
    'the word document': { given: () => 'document', marked: 'html' },
    'the document': { given: () => document, marked: 'html' },
  };

  for (const [kind, { given, marked }] of Object.entries(kinds)) {
    it(`as ${kind} is marked during a drag, and each drop adds its file once`, async () => {
      const { element, find } = await mountMarkup(page());
      element.dropTarget = given();
      fire(find('p'), 'dragenter');
      expect(fire(find('p'), 'dragover')).to.equal(true);
      expect([...document.querySelectorAll(`[${MARK}]`)]).to.deep.equal([document.querySelector(marked)]);
      await eventually(() => part(element, 'dropzone dragging'));

      fire(find('p'), 'drop', { file: 'target.bin' });
      expect(document.querySelector(`[${MARK}]`)).to.equal(null);
      drop(element, [randomFile('own.bin')]);
      expect(fire(find('aside'), 'drop', { file: 'outside.bin' })).to.equal(marked === 'html');
      expect(namesIn(element)).to.deep.equal(['target.bin', 'own.bin', ...(marked === 'html' ? ['outside.bin'] : [])]);
      await eventually(() => expect(parts(element, 'dragging')).to.deep.equal([]));
    });
  }

  itInChromium('takes a real drag anywhere on the page', async () => {
    const { element, find } = await mountMarkup(page('drop-target="document"'));
    await dragFromDisk(find('aside'), { 'a.txt': 'text' }, ['dragEnter', 'dragOver']);
    await eventually(() => expect(document.documentElement.hasAttribute(MARK)).to.equal(true));
    await dragFromDisk(find('p'), { 'a.txt': 'text' }, ['dragOver', 'drop']);

    await eventually(() => expect(namesIn(element)).to.deep.equal(['a.txt']));
    expect(await element.uploads[0].file.text()).to.equal('text');
    expect(document.documentElement.hasAttribute(MARK)).to.equal(false);
  });

  it('stays marked from child to child, and not after the drag leaves, even if a child went missing', async () => {
    const { find } = await mountMarkup(page('drop-target="#zone"'));
    const zone = find('#zone');
    fire(zone, 'dragenter');
    fire(find('p'), 'dragenter');
    fire(zone, 'dragleave');
    expect(zone.hasAttribute(MARK)).to.equal(true);

    find('p').remove();
    fire(zone, 'dragenter');
    fire(zone, 'dragleave');
    expect(zone.hasAttribute(MARK)).to.equal(false);
  });

  it('finds a target that comes later, also in the shadow root that the element is in', async () => {
    const { element } = await mountMarkup(uploader('drop-target=".late"'), { shadow: true });
    const late = Object.assign(document.createElement('div'), { className: 'late' });
    element.before(late);
    fire(late, 'drop');

    expect(namesIn(element)).to.deep.equal(['a.bin']);
  });

  it('with a selector that cannot be read leaves the element its own drops', async () => {
    const { element } = await mountMarkup(uploader('drop-target="##zone"'));
    drop(element, [randomFile('a.bin')]);

    expect(namesIn(element)).to.deep.equal(['a.bin']);
  });

  it('leaves a drop on another uploader to that one', async () => {
    const { elements } = await mountMarkup(uploader('drop-target="document"') + uploader());
    drop(elements[1], [randomFile('a.bin')]);

    expect(elements.map(namesIn)).to.deep.equal([[], ['a.bin']]);
  });

  it('takes nothing while disabled, and still keeps the browser from opening the file', async () => {
    const { element, find } = await mountMarkup(page('drop-target="#zone" disabled'));
    fire(find('p'), 'dragenter');
    expect(find('#zone').hasAttribute(MARK)).to.equal(false);

    expect([fire(find('p'), 'drop'), namesIn(element)]).to.deep.equal([true, []]);
  });

  it('does nothing for dragged text', async () => {
    const { element, find } = await mountMarkup(page('drop-target="document"'));
    const claimed = ['dragenter', 'dragover', 'drop'].map(
      (type) => fire(find('p'), type, { file: '', text: 'words' }) || document.documentElement.hasAttribute(MARK),
    );

    expect([claimed, namesIn(element)]).to.deep.equal([[false, false, false], []]);
  });

  it('leaves no mark and no listener when an element in a form leaves in mid-drag', async () => {
    const alive = trackResources();
    const { element, find } = await mountMarkup(`<form>${page('drop-target="#zone"')}</form>`);
    fire(find('p'), 'dragenter');
    expect(alive()).to.include.members(['drop listener', 'submit listener']);
    element.remove();

    expect([find('#zone').hasAttribute(MARK), fire(find('p'), 'drop')]).to.deep.equal([false, false]);
    expect(alive().filter((resource) => resource.endsWith('listener'))).to.deep.equal([]);
  });
});

describe('a paste', () => {
  it('goes to the uploader that has the focus, and to none otherwise', async () => {
    const { elements, find } = await mountMarkup(`<p>Text</p>${uploader()}${uploader()}`);
    // An uploader under the pointer would take it too.
    await click(find('p'));
    expect(fire(document.body, 'paste')).to.equal(false);
    elements[1].focus();
    fire(document.body, 'paste');

    expect(elements.map(namesIn)).to.deep.equal([[], ['a.bin']]);
  });

  for (const field of ['<input>', '<textarea></textarea>', '<div contenteditable></div>']) {
    it(`into ${field} in the drop target is taken only when it has no text`, async () => {
      const { element, find } = await mountMarkup(`<main>${field}</main>${uploader('drop-target="main"')}`);
      const claimed = [
        fire(find('main > *'), 'paste', { file: '', text: 'words' }),
        fire(find('main > *'), 'paste', { file: 'picture of cells.png', text: 'cells' }),
        fire(find('main > *'), 'paste', { file: 'screenshot.png' }),
      ];

      expect([claimed, namesIn(element)]).to.deep.equal([[false, false, true], ['screenshot.png']]);
    });
  }

  itInChromium('of a real picture by the keyboard adds it', async function () {
    const { element, find } = await mountMarkup(`<p>Text</p>${uploader()}`);
    const canvas = new OffscreenCanvas(2, 2);
    canvas.getContext('2d').fillRect(0, 0, 1, 1);
    const picture = await canvas.convertToBlob();
    await click(find('p'));
    await navigator.clipboard.write([new ClipboardItem({ 'image/png': picture })]);
    element.focus();
    // These keys paste on Linux and Windows. On macOS the menu does, which a test cannot reach.
    if (/Mac/.test(navigator.platform)) this.skip();
    await sendKeys({ down: 'Control' });
    await sendKeys({ press: 'v' });
    await sendKeys({ up: 'Control' });

    await eventually(() => expect(element.uploads.map(({ type }) => type)).to.deep.equal(['image/png']));
  });
});
