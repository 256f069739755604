import 'axe-core/axe.min.js';
import { executeServerCommand, sendKeys, sendMouse } from '@web/test-runner-commands';
import { expect } from 'chai';
import { centreOf, itInChromium } from '../support/page/disk-files.js';
import {
  afterTest,
  drop,
  eventually,
  mount,
  part,
  parts,
  pick,
  randomFile,
  replaceMethod,
  textOf,
  untilStates,
} from '../support/page/index.js';
import { looksOf, quarters } from '../support/page/pictures.js';
import { HELD_STATES, mountStaged } from '../support/page/staging.js';

const EXISTING = JSON.stringify([{ name: 'old.svg', value: 'old', url: '/a', thumbnail: '/demo/icon.svg' }]);

async function expectAccessible(element) {
  await element.updateComplete;
  const rules = { region: { enabled: false }, 'target-size': { enabled: true } };
  const { violations } = await window.axe.run(element, { rules, resultTypes: ['violations'] });
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id} ${html}`)).join('\n')).to.equal('');
}

const shownNames = (element) =>
  parts(element, 'item')
    .filter((row) => row.offsetHeight)
    .map((row) => part(row, 'name').title);

const untilOpen = (element, name) => eventually(() => expect(part(element, name).open).to.equal(true));

describe('a gallery', () => {
  for (const [scheme, background] of Object.entries({ light: '#fff', dark: '#121212' })) {
    it(`has nothing that axe finds, in any state, at 320 px on a ${scheme} page`, async () => {
      document.documentElement.style.cssText = `color-scheme: ${scheme}; background: ${background}`;
      afterTest(() => document.documentElement.removeAttribute('style'));
      const element = await mountStaged(HELD_STATES, {
        variant: 'gallery',
        sortable: '',
        camera: '',
        style: 'width: 320px; --upload-progress-list-height: 90em',
      });
      element.existing = EXISTING;
      await expectAccessible(element);
      expect(part(element, 'list').scrollWidth).to.equal(part(element, 'list').clientWidth);
      for (const state of ['sending', 'failed'])
        await expectAccessible(await mountStaged([state], { variant: 'avatar' }));
    });
  }

  it('opens the picker from its add tile', async () => {
    const element = await mount({ endpoint: '/upload', variant: 'gallery' });
    await pick(part(element, 'add'), { 'a.txt': 'a' });
    await untilStates(element, 'done');
  });

  it('renders only the tiles in view, of 2,000', async () => {
    const element = await mount({ endpoint: '/upload', variant: 'gallery', manual: '' });
    element.addFiles(Array.from({ length: 2000 }, (_, index) => new File([], `${index}.pdf`)));
    await eventually(() => {
      part(element, 'list').scrollTop = 1e6;
      expect(textOf(parts(element, 'name').at(-1))).to.equal('1999.pdf');
    });
    expect(parts(element, 'item').length).to.be.below(80);
  });

  it('gives each kind of file its own icon', async () => {
    const element = await mount({ endpoint: '/upload', manual: '' });
    element.addFiles(
      Object.entries({ 'a.pdf': 'application/pdf', 'a.mp3': 'audio/mpeg', 'a.zip': '', 'a.bin': '' }).map(
        ([name, type]) => randomFile(name, 1, type),
      ),
    );
    const paths = () => parts(element, 'thumbnail').map((one) => one.querySelector('path').getAttribute('d'));
    await eventually(() => expect(new Set(paths()).size).to.equal(4));
  });
});

describe('an avatar', () => {
  it('is replaced by the next picture, unless that is refused', async () => {
    const element = await mount({ endpoint: '/upload', variant: 'avatar', accept: 'image/*', existing: EXISTING });
    element.addFiles([randomFile('notes.txt')]);
    expect(element.uploads.map(({ name }) => name)).to.deep.equal(['old.svg']);
    element.addFiles([await quarters('new.png')]);
    expect(element.uploads.map(({ name }) => name)).to.deep.equal(['new.png']);
  });

  it('shows the last uploaded picture again when the next is given up', async () => {
    const element = await mount({ endpoint: '/upload', variant: 'avatar' });
    await element.addFiles([await quarters('first.png')])[0].finished;
    element.addFiles([await quarters('next.png')])[0].remove();
    await eventually(() => expect(shownNames(element)).to.deep.equal(['first.png']));
  });
});

describe('crop', () => {
  async function openEditor(attributes, picture?) {
    const element = await mount({ endpoint: '/upload', ...attributes });
    const [upload] = element.addFiles([picture ?? (await quarters())]);
    await untilOpen(element, 'editor');
    const result = () => upload.finished.then(() => looksOf(upload.file));
    return { element, upload, result };
  }

  it('keeps its ratio, and is moved and resized by keyboard', async () => {
    const { element, upload, result } = await openEditor({ crop: '1:1' });
    await expectAccessible(element);
    expect(upload.state).to.equal('preparing');
    await sendKeys({ down: 'Shift' });
    for (let count = 0; count < 15; count++) await sendKeys({ press: 'ArrowLeft' });
    await sendKeys({ up: 'Shift' });
    for (let count = 0; count < 15; count++) await sendKeys({ press: 'ArrowLeft' });
    await sendKeys({ press: 'Enter' });
    expect(await result()).to.equal('80x80 rrrr');
  });

  it('turns the picture, and is resized by mouse', async () => {
    const { element, result } = await openEditor({ crop: 'free', 'image-max': 100 });
    part(element, 'turn').click();
    await element.updateComplete;
    const { right, bottom } = part(element, 'crop').getBoundingClientRect();
    await sendMouse({ type: 'move', position: [Math.round(right), Math.round(bottom)] });
    await sendMouse({ type: 'down' });
    await sendMouse({ type: 'move', position: [Math.round(right), centreOf(part(element, 'crop')).y] });
    await sendMouse({ type: 'up' });
    part(element, 'apply').click();
    expect(await result()).to.match(/^(99|100)x(99|100) brbr$/);
  });

  itInChromium('is moved by touch', async () => {
    const { element, result } = await openEditor({ crop: '1:1' });
    const { x, y } = centreOf(part(element, 'crop'));
    const { width } = part(element, 'crop').getBoundingClientRect();
    const path = [0, 0.2, 0.4, 0.55].map((share) => ({ x: x - share * width, y }));
    await executeServerCommand('touch-drag', path);
    part(element, 'apply').click();
    expect(await result()).to.equal('200x200 rrbb');
  });

  it('sends nothing on Escape, and an avatar keeps its picture', async () => {
    const { element, upload } = await openEditor({ crop: '1:1', variant: 'avatar', existing: EXISTING });
    await sendKeys({ press: 'Escape' });
    await eventually(() => expect(upload.state).to.equal('cancelled'));
    expect(element.uploads.map(({ name }) => name)).to.deep.equal(['old.svg']);
    await eventually(() => expect(shownNames(element)).to.deep.equal(['old.svg']));
  });

  it('shows the cropped picture in the place of an avatar’s last one', async () => {
    const { element, result } = await openEditor({ crop: '1:1', variant: 'avatar' });
    part(element, 'apply').click();
    await result();
    const [next] = element.addFiles([await quarters('next.png')]);
    await untilOpen(element, 'editor');
    part(element, 'apply').click();
    await next.finished;
    await eventually(() => expect(shownNames(element)).to.deep.equal(['next.png']));
  });

  for (const [crop, size] of [
    ['1:1', '512x512'],
    ['16:9', '512x288'],
  ]) {
    it(`gives exactly ${crop}, although its preview is rounded`, async () => {
      const photo = await quarters('wide.png', { width: 2820, height: 1586 });
      const { element, result } = await openEditor({ crop, 'image-max': 512 }, photo);
      part(element, 'apply').click();
      expect(await result()).to.include(size);
    });
  }

  it('holds what is left to image-min, and asks again on a retry', async () => {
    const { element, upload, result } = await openEditor({ crop: '1:1', 'image-min': 200 });
    await sendKeys({ down: 'Shift' });
    await sendKeys({ press: 'ArrowLeft' });
    await sendKeys({ up: 'Shift' });
    part(element, 'apply').click();
    await untilStates(element, 'failed');
    expect(upload.error.code).to.equal('too-small');
    upload.retry();
    await untilOpen(element, 'editor');
    part(element, 'apply').click();
    expect(await result()).to.include('200x200');
  });

  it('asks for each picture in turn, before start(), and for no other file', async () => {
    const element = await mount({ endpoint: '/upload', crop: '1:1', manual: '', multiple: '' });
    drop(element, [await quarters('a.png'), randomFile('b.txt'), await quarters('c.png')]);
    for (const name of ['a.png', 'c.png']) {
      await eventually(() => expect(textOf(part(element, 'editor'))).to.include(`Crop ${name}`));
      part(element, 'apply').click();
    }
    element.start();
    await untilStates(element, 'done', 'done', 'done');
    expect(await looksOf(element.uploads[2].file)).to.equal('200x200 rgb-');
  });
});

describe('camera', () => {
  async function openCamera(delay = async () => {}) {
    const streams = [];
    replaceMethod(navigator.mediaDevices, 'getUserMedia', (original) => async (wanted) => {
      streams.push(await original.call(navigator.mediaDevices, wanted));
      await delay();
      return streams.at(-1);
    });
    const element = await mount({ endpoint: '/upload', camera: '' });
    part(element, 'camera').click();
    await untilOpen(element, 'viewfinder');
    const untilCamera = (state) =>
      eventually(() => expect(streams.map((stream) => stream.getTracks()[0].readyState)).to.deep.equal([state]));
    await untilCamera('live');
    return { element, untilCamera };
  }

  itInChromium('takes a photo, uploads it and turns the camera off', async () => {
    const { element, untilCamera } = await openCamera();
    await eventually(() => expect(part(element, 'shutter').disabled).to.equal(false));
    await expectAccessible(element);
    part(element, 'shutter').click();
    await untilStates(element, 'done');
    expect(element.uploads[0].type).to.equal('image/jpeg');
    await untilCamera('ended');
  });

  for (const [how, leave] of Object.entries({
    Escape: () => sendKeys({ press: 'Escape' }),
    removal: (element) => element.remove(),
  })) {
    itInChromium(`turns the camera off on ${how}`, async () => {
      const { element, untilCamera } = await openCamera();
      await leave(element);
      await untilCamera('ended');
    });
  }

  itInChromium('turns off a camera that is allowed only after its view was closed', async () => {
    const { promise, resolve } = Promise.withResolvers();
    const { element, untilCamera } = await openCamera(() => promise);
    part(part(element, 'viewfinder'), 'cancel').click();
    resolve();
    await untilCamera('ended');
  });

  itInChromium('says why when permission is refused', async () => {
    const { openPage } = await import('../support/page/frames.js');
    const { element, upgrade } = await openPage('<upload-progress camera></upload-progress>', {
      'permissions-policy': 'camera=()',
    });
    await upgrade();
    await element.updateComplete;
    part(element, 'camera').click();
    await eventually(() => expect(textOf(part(element, 'error'))).to.include('The camera is blocked'));
  });
});
