import { expect } from 'chai';
import { createEndpoint, eventually, mount, part, parts, randomFile, replaceMethod } from '../../support/page/index.js';
import { twoColourPhoto } from '../../support/page/photos.js';

const canvasIn = (row) =>
  eventually(() => {
    const canvas = part(row, 'thumbnail').querySelector('canvas');
    expect(canvas?.checkVisibility()).to.equal(true);
    return canvas;
  });
const showsIcon = (row) => part(row, 'thumbnail').querySelector('svg').checkVisibility();

/** The colours near the four corners, in reading order. */
function corners(canvas) {
  const colourAt = (x, y) => {
    const [red, , blue] = canvas.getContext('2d').getImageData(x * canvas.width, y * canvas.height, 1, 1).data;
    return red > 200 ? 'red' : blue > 200 ? 'blue' : 'neither';
  };
  return [0.2, 0.8].flatMap((y) => [colourAt(0.2, y), colourAt(0.8, y)]).join(' ');
}

async function mountWith(files, attributes = { manual: '' }) {
  const element = await mount({ endpoint: '/upload', ...attributes });
  element.addFiles(files);
  await eventually(() => part(element, 'item'));
  return element;
}

function recordDecodings() {
  const names = [];
  replaceMethod(window, 'createImageBitmap', (original) => (source, ...rest) => {
    if (source.name) names.push(source.name);
    return original(source, ...rest);
  });
  return names;
}

describe('a thumbnail', () => {
  it('is a small copy of the photo, in place of the icon', async () => {
    const element = await mountWith([await twoColourPhoto()]);
    const canvas = await canvasIn(element);
    expect(corners(canvas)).to.equal('red blue red blue');
    expect(canvas.width).to.be.below(200);
    expect(canvas.width / canvas.height).to.be.closeTo(4 / 3, 0.02);
    expect(showsIcon(element)).to.equal(false);
  });

  it('is turned as the photo’s EXIF says', async () => {
    const canvas = await canvasIn(await mountWith([await twoColourPhoto('upright.jpg', { orientation: 6 })]));
    expect(corners(canvas)).to.equal('red red blue blue');
    expect(canvas.width / canvas.height).to.be.closeTo(3 / 4, 0.02);
  });

  it('is made anew for a larger box', async () => {
    const photo = await twoColourPhoto();
    const small = await mountWith([photo]);
    await canvasIn(small);
    small.remove();
    const element = await mount(
      { endpoint: '/upload', manual: '' },
      '<style>::part(thumbnail) { width: 200px }</style>',
    );
    element.addFiles([photo]);
    expect((await canvasIn(element)).height).to.be.at.least(200);
  });

  it('is an icon for other files and for a broken image, which holds up no other', async () => {
    const element = await mountWith([
      randomFile('a.pdf'),
      randomFile('b.jpg', 99, 'image/jpeg'),
      await twoColourPhoto(),
    ]);
    await canvasIn(parts(element, 'item')[2]);
    expect(parts(element, 'item').map(showsIcon)).to.deep.equal([true, true, false]);
  });

  for (const [state, status] of Object.entries({ done: 200, failed: 403 })) {
    it(`still shows that its upload is ${state}`, async () => {
      const element = await mountWith([await twoColourPhoto()], { endpoint: (await createEndpoint([{ status }])).url });
      const row = await eventually(() => part(element, `item ${state}`));
      await canvasIn(row);
      expect(showsIcon(row)).to.equal(true);
    });
  }

  it('is made only for rows in view, released when they leave, and decoded once', async () => {
    const photo = await twoColourPhoto();
    const decoded = recordDecodings();
    const files = Array.from({ length: 100 }, (_, index) => new File([photo], `${index}.jpg`));
    const element = await mountWith(files, { manual: '', style: '--upload-progress-list-height: 6em' });
    const rowOf = (name) => eventually(() => part(element, 'list').querySelector(`[title="${name}"]`).parentElement);
    const first = await canvasIn(await rowOf('0.jpg'));
    await canvasIn(await rowOf('1.jpg'));

    part(element, 'list').scrollTop = 1e6;
    await canvasIn(await rowOf('99.jpg'));
    expect(first.width).to.equal(0);

    part(element, 'list').scrollTop = 0;
    expect(corners(await canvasIn(await rowOf('0.jpg')))).to.equal('red blue red blue');
    expect(decoded).to.have.members(['0.jpg', '1.jpg', '98.jpg', '99.jpg']);
  });

  for (const [what, remove] of Object.entries({ row: (one) => one.clear(), widget: (one) => one.remove() })) {
    it(`is released when its ${what} is removed`, async () => {
      const element = await mountWith([await twoColourPhoto()]);
      const canvas = await canvasIn(element);
      remove(element);
      await eventually(() => expect(canvas.width).to.equal(0));
    });
  }
});
