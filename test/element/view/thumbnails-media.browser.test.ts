import { expect } from 'chai';
import { eventually, mount, part, parts, randomFile, replaceMethod, untilStates } from '../../support/page/index.js';
import { coloursOf, drawnThumbnail, placed, quarters } from '../../support/page/pictures.js';

const ICON = '/demo/icon.svg';
const shownImages = (row) =>
  [...part(row, 'thumbnail').querySelectorAll('img, canvas')].map((one) => one.getAttribute('src') ?? 'canvas');

async function mountWith(files, attributes = { manual: '' }) {
  const element = await mount({ endpoint: '/upload', variant: 'gallery', ...attributes });
  element.addFiles(files);
  await eventually(() => part(element, 'item'));
  return element;
}

describe('a video’s thumbnail', () => {
  it('is an upright frame with the length, and leaves no object URL behind', async () => {
    const urls = new Set();
    replaceMethod(URL, 'createObjectURL', (original) => (blob) => [...urls.add(original.call(URL, blob))].at(-1));
    replaceMethod(URL, 'revokeObjectURL', (original) => (url) => (urls.delete(url), original.call(URL, url)));
    const element = await mountWith([await placed('mp4')]);
    const canvas = await drawnThumbnail(element);
    expect(await coloursOf(canvas)).to.equal('brkg');
    expect(canvas.height / canvas.width).to.be.closeTo(2, 0.03);
    expect(part(element, 'duration').textContent).to.equal('0:03');
    expect(urls.size).to.equal(0);
  });

  it('is there under strip-metadata and image-max, and a broken video keeps its icon', async () => {
    const element = await mountWith([randomFile('a.mp4'), await placed('mp4')], {
      'strip-metadata': '',
      'image-max': 100,
    });
    await untilStates(element, 'failed', 'done');
    const [broken, whole] = parts(element, 'item');
    await drawnThumbnail(whole);
    expect([shownImages(broken), parts(broken, 'duration')]).to.deep.equal([[], []]);
  });
});

describe('a panorama’s thumbnail', () => {
  for (const size of [
    { width: 4000, height: 500 },
    { width: 500, height: 4000 },
  ]) {
    it(`has a pixel for each of its tile, at ${size.width} by ${size.height}`, async () => {
      const element = await mountWith([await quarters('a.png', size)]);
      const { width, height } = await drawnThumbnail(element);
      expect(Math.min(width, height)).to.be.at.least(part(element, 'thumbnail').offsetWidth - 1);
    });
  }
});

describe('upload.thumbnail', () => {
  it('takes the place of the icon, when it is set from the reply', async () => {
    const element = await mount({ endpoint: '/upload' });
    element.addEventListener('upload-success', ({ detail }) => (detail.upload.thumbnail = ICON));
    element.addFiles([randomFile('a.pdf')]);
    await eventually(() => expect(shownImages(element)).to.deep.equal([ICON]));
    element.uploads[0].thumbnail = null;
    await eventually(() => expect(shownImages(element)).to.deep.equal([]));
  });

  it('takes the place of a video’s own, which comes back if it cannot be loaded', async () => {
    const element = await mountWith([await placed('mp4')]);
    await drawnThumbnail(element);
    for (const useless of ['data:,', 'javascript:void 0', undefined]) {
      element.uploads[0].thumbnail = ICON;
      await eventually(() => expect(shownImages(element)).to.deep.equal([ICON]));
      expect(parts(element, 'duration')).to.have.length(1);
      element.uploads[0].thumbnail = useless;
      await eventually(() => expect(shownImages(element)).to.deep.equal(['canvas']));
    }
  });

  it('takes the place of an existing file’s', async () => {
    const element = await mountWith([], {
      existing: JSON.stringify([{ name: 'a.png', value: 1, thumbnail: `${ICON}?old` }]),
    });
    element.uploads[0].thumbnail = ICON;
    await eventually(() => expect(shownImages(element)).to.deep.equal([ICON]));
  });
});
