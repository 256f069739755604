import 'axe-core/axe.min.js';
import { sendKeys, sendMouse } from '@web/test-runner-commands';
import { expect } from 'chai';
import { centreOf } from '../support/page/disk-files.js';
import { eventually, mount, part, parts, randomFile, textOf } from '../support/page/index.js';
import { coloursOf, placed, quarters } from '../support/page/pictures.js';

async function gallery(files, attributes = {}) {
  const element = await mount({ endpoint: '/upload', variant: 'gallery', preview: '', manual: '', ...attributes });
  element.addFiles(
    files ?? [await quarters(), randomFile('b.txt'), await placed('mp4', 'c.mp4'), await quarters('d.png')],
  );
  await eventually(() => part(element, 'view'));
  return element;
}

const untilShown = (element, title, tag) =>
  eventually(() => {
    const viewer = part(element, 'viewer');
    expect([viewer.open, viewer.querySelector('#viewer-title').textContent.replace(/\s+/g, ' ').trim()]).to.deep.equal([
      true,
      title,
    ]);
    expect(viewer.querySelector(tag).checkVisibility()).to.equal(true);
    return viewer.querySelector(tag);
  });
const untilClosed = (element) => eventually(() => expect(parts(element, 'viewer')).to.have.length(0));
const click = (target) => sendMouse({ type: 'click', position: Object.values(centreOf(target)) });
const press = (key) => sendKeys({ press: key });

describe('preview', () => {
  it('opens on Enter, goes through the pictures and videos by the keys, and gives the focus back on Escape', async () => {
    const element = await gallery();
    const opener = part(element, 'view');
    opener.focus();
    await press('Enter');
    expect(await untilShown(element, 'a.png 1 of 3', 'img')).to.include({ naturalWidth: 400, alt: 'a.png' });
    await press('ArrowRight');
    const video = await untilShown(element, 'c.mp4 2 of 3', 'video');
    expect(video).to.include({ controls: true, videoWidth: 200 });
    for (const [key, title] of [
      ['End', 'd.png 3 of 3'],
      ['ArrowRight', 'a.png 1 of 3'],
      ['ArrowLeft', 'd.png 3 of 3'],
    ]) {
      await press(key);
      await untilShown(element, title, 'img');
    }
    expect(video.hasAttribute('src')).to.equal(false);
    await press('Escape');
    await untilClosed(element);
    expect(element.shadowRoot.activeElement).to.equal(opener);
  });

  it('opens on a click, has buttons, passes axe, and closes on a click beside the picture', async () => {
    const element = await gallery();
    const expectAccessible = async () => {
      const rules = { region: { enabled: false }, 'target-size': { enabled: true } };
      const { violations } = await window.axe.run(element, { rules, resultTypes: ['violations'] });
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id} ${html}`))).to.deep.equal([]);
    };
    await expectAccessible();
    await click(part(element, 'thumbnail'));
    await untilShown(element, 'a.png 1 of 3', 'img');
    await click(part(element, 'previous'));
    await click(await untilShown(element, 'd.png 3 of 3', 'img'));
    await untilShown(element, 'd.png 3 of 3', 'img');
    await expectAccessible();
    await sendMouse({ type: 'click', position: [2, 2] });
    await untilClosed(element);
    await click(part(element, 'remove'));
    expect(element.uploads).to.have.length(3);
  });

  it('mirrors the arrow keys from right to left', async () => {
    const element = await gallery(undefined, { dir: 'rtl' });
    part(element, 'thumbnail').click();
    await untilShown(element, 'a.png 1 of 3', 'img');
    await press('ArrowLeft');
    await untilShown(element, 'c.mp4 2 of 3', 'video');
  });

  it('shows an existing file, asks decodeImage, and says when nothing can be shown', async () => {
    const existing = JSON.stringify([{ name: 'old.svg', value: 1, url: '/demo/icon.svg' }]);
    const element = await gallery([randomFile('a.jxl', 99, 'image/jxl'), randomFile('b.mov')], {
      existing,
      multiple: '',
    });
    element.decodeImage = () => quarters();
    part(element, 'view').click();
    expect((await untilShown(element, 'old.svg 1 of 3', 'img')).getAttribute('src')).to.equal('/demo/icon.svg');
    part(element, 'next').click();
    expect(await coloursOf(await untilShown(element, 'a.jxl 2 of 3', 'canvas'))).to.equal('rgb-');
    part(element, 'next').click();
    expect(textOf(await untilShown(element, 'b.mov 3 of 3', 'p'))).to.include('cannot show');
  });

  it('shows a drawing at no address of the page’s origin', async () => {
    const element = await gallery([new File([await (await fetch('/demo/icon.svg')).blob()], 'a.svg')]);
    part(element, 'view').click();
    expect((await untilShown(element, 'a.svg', 'img')).src).to.match(/^data:/);
  });

  it('closes when its file is removed, and keeps the focus in the element', async () => {
    const element = await gallery();
    part(element, 'view').click();
    await untilShown(element, 'a.png 1 of 3', 'img');
    element.uploads[0].remove();
    await untilClosed(element);
    await eventually(() => expect(document.activeElement).to.equal(element));
  });

  it('closes, and leaves plain thumbnails, when it is turned off', async () => {
    const element = await gallery();
    part(element, 'view').click();
    await untilShown(element, 'a.png 1 of 3', 'img');
    element.preview = false;
    await untilClosed(element);
    expect(parts(element, 'view')).to.have.length(0);
  });
});
