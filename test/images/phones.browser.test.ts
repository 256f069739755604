import { expect } from 'chai';
import {
  clearRecords,
  digestOf,
  eventually,
  interruptUpload,
  mount,
  part,
  parts,
  randomFile,
  storedFile,
  textOf,
  untilStates,
} from '../support/page/index.js';
import { withOrientationChunk } from '../support/page/photos.js';
import { coloursOf, drawnThumbnail, looksOf, placed, quarters, sendPicture } from '../support/page/pictures.js';
import { asPage, openForm, uploaderOf } from '../support/page/submit.js';

// By its own URL, beside which its worker lies.
const { decodeHeic } = await import('/test/support/heic/decode-heic.js');
/** Safari decodes HEIC itself, and then nobody is asked. */
const itWithoutHeic = await createImageBitmap(await placed('heic')).then(
  () => it.skip,
  () => it,
);

async function add(file, attributes, properties = {}) {
  const element = Object.assign(await mount({ endpoint: '/upload', ...attributes }), properties);
  return { element, upload: element.addFiles([file])[0] };
}

/** Noise, which compresses badly. */
async function noise(type, quality, side = 600) {
  const canvas = new OffscreenCanvas(side, side);
  const pixels = new ImageData(side, side);
  let state = 1;
  pixels.data.forEach(
    (_, index) => (pixels.data[index] = index % 4 === 3 ? 255 : (state = (state * 48_271) % 0x7fffffff) & 255),
  );
  canvas.getContext('2d').putImageData(pixels, 0, 0);
  return new File([await canvas.convertToBlob({ type, quality })], `a.${type.slice(6)}`, { type });
}

describe('strip-metadata', () => {
  for (const extension of ['heic', 'avif', 'gif', 'mp4', 'mov']) {
    it(`sends a ${extension} without its place`, async () => {
      const file = await placed(extension);
      const upload = await sendPicture(file, { 'strip-metadata': '' });
      expect(await file.text()).to.include('secret');
      expect(await upload.file.text()).not.to.match(/secret|48\.858/);
      expect(await storedFile(upload)).to.deep.equal(await digestOf(upload.file));
      if (/avif|gif/.test(extension)) expect(await looksOf(upload.file)).to.equal('400x200 rgbk');
    });
  }

  it('says in the row why it refuses a video', async () => {
    const { element } = await add(new File([Uint8Array.of(0x1a, 0x45, 0xdf, 0xa3, 1)], 'a.webm'), {
      'strip-metadata': '',
    });
    await eventually(() => expect(textOf(part(element, 'error'))).to.match(/not sent\. Use .* MP4 or MOV/));
  });

  it('goes on with a video after a reload, since it cleans it to the same bytes', async () => {
    await clearRecords();
    // The free box makes it long enough for three chunks, and lies before a box that is kept.
    const padding = [Uint8Array.of(0, 4, 0x8e, 0), 'free', randomFile('', 0x48e00 - 8), '\0\0\0\x08mdat'];
    const file = new File([await placed('mp4'), ...padding], 'a.mp4');
    const { tab, expectDone } = await interruptUpload('tus', { file, attributes: { 'strip-metadata': '' } });
    const cleaned = new File([await tab.element.uploads[0].file.arrayBuffer()], 'a.mp4');
    await tab.reload();
    await untilStates(tab.element, 'paused');
    tab.add(file);
    await expectDone(tab, cleaned, cleaned.size - 150_000);
    expect(await cleaned.text()).not.to.include('secret');
  });

  it('cleans a video that goes with a plain form', async () => {
    const form = await openForm([{ ...asPage('Saved'), keepBody: true }], {
      content: uploaderOf('clip', 'strip-metadata'),
    });
    form.add(await placed('mov'));
    form.save();
    await form.untilText('Saved');
    const [{ body }] = await form.endpoint.arrivals();
    expect(body)
      .to.include('moov')
      .and.not.match(/secret|48\.858/);
  });

  it('and decodeImage belong to each element of a shared queue', async () => {
    const first = await add(
      await placed('mp4'),
      { queue: 'phones', 'strip-metadata': '', manual: '' },
      { decodeImage: () => quarters() },
    );
    const second = await mount({ queue: 'phones', 'image-max': 100 });
    const others = second.addFiles([await placed('mp4'), randomFile('a.jxl', 99, 'image/jxl')]);
    first.element.start();
    await untilStates(second, 'done', 'done', 'done');
    expect(await first.upload.file.text()).not.to.include('secret');
    expect(others.map(({ file, name }) => [name, file.size])).to.deep.equal([
      ['a.mp4', (await placed('mp4')).size],
      ['a.jxl', 99],
    ]);
  });
});

describe('decodeImage', () => {
  itWithoutHeic(
    'with libheif, gives a HEIC a thumbnail, and has it cropped and scaled to a JPEG, from one decoding',
    async () => {
      let calls = 0;
      const decodeImage = (file) => (calls++, decodeHeic(file));
      const attributes = { crop: '1:1', 'image-max': 100, 'strip-metadata': '', manual: '' };
      const { element, upload } = await add(await placed('heic'), attributes, { decodeImage });
      expect(await coloursOf(await drawnThumbnail(element))).to.equal('rgbk');
      (await eventually(() => part(element, 'turn'))).click();
      part(element, 'apply').click();
      element.start();
      await upload.finished;
      expect([upload.name, await looksOf(upload.file), calls]).to.deep.equal(['a.jpg', '100x100 brkg', 1]);
      expect(parts(element, 'note')).to.deep.equal([]);
    },
  );

  it('with libheif, decodes a cleaned HEIC, and gives nothing for a broken one', async () => {
    const { file } = await sendPicture(await placed('heic'), { 'strip-metadata': '' });
    expect(await decodeHeic(file)).to.include({ width: 400, height: 200 });
    expect(await decodeHeic(new File([file.slice(0, 60)], 'a.heic'))).to.equal(null);
  });

  it('may give a Blob, counts for image-min, and is not asked for what the browser decodes', async () => {
    const asked = [];
    const decodeImage = (file) => (asked.push(file.name), quarters());
    const attributes = { 'image-max': 100, 'image-min': 200 };
    for (const file of [randomFile('a.jxl', 99, 'image/jxl'), await quarters(), randomFile('a.txt')]) {
      const { upload } = await add(file, attributes, { decodeImage });
      await upload.finished;
      if (file.name === 'a.jxl') expect(await looksOf(upload.file)).to.equal('100x50 rgbw');
    }
    expect(asked).to.deep.equal(['a.jxl']);
  });

  it('fails the file if it throws, and is asked again on a retry', async () => {
    let works = false;
    const decodeImage = () => (works ? quarters() : Promise.reject(new Error('No codec')));
    const { element, upload } = await add(randomFile('a.jxl', 99, 'image/jxl'), { 'image-max': 100 }, { decodeImage });
    await untilStates(element, 'failed');
    expect(upload.error.message).to.include('"decodeImage" failed: No codec');
    works = true;
    upload.retry();
    await upload.finished;
    expect(upload.name).to.equal('a.jpg');
  });
});

describe('a row says that its picture went unchanged', () => {
  for (const attributes of [{ crop: '1:1' }, { 'image-max': 100 }, { 'image-type': 'jpeg' }]) {
    itWithoutHeic(`for a HEIC with ${Object.keys(attributes)}`, async () => {
      const file = await placed('heic');
      const { element, upload } = await add(file, attributes, attributes.crop ? { decodeImage() {} } : {});
      await upload.finished;
      expect(upload.file).to.equal(file);
      await eventually(() => expect(textOf(part(element, 'item done'))).to.include('sent unchanged'));
    });
  }

  it('for an animation that is too large, but not for a picture that fits or for another file', async () => {
    const { element } = await add(await placed('gif'), { 'image-max': 300 });
    element.addFiles([await quarters('b.png', { width: 300 }), await placed('mp4'), randomFile('d.txt')]);
    await untilStates(element, 'done', 'done', 'done', 'done');
    await element.updateComplete;
    expect(parts(element, 'item').map((row) => parts(row, 'note').length)).to.deep.equal([1, 0, 0, 0]);
  });
});

describe('image-max', () => {
  for (const type of ['image/jpeg', 'image/webp']) {
    it(`makes no well-compressed ${type} heavier`, async () => {
      const file = await noise(type, 0.3);
      const upload = await sendPicture(file, { 'image-max': 590 });
      expect(await looksOf(upload.file)).to.match(/^590x590/);
      expect(upload.size).to.be.at.most(file.size);
    });
  }

  it('scales a GIF whose one frame is over a mebibyte', async () => {
    const frame = new Uint8Array(
      await (await fetch('data:image/gif;base64,R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAkQBADs=')).arrayBuffer(),
    );
    frame.set([44, 1, 44, 1], 6);
    // What follows the code that ends the pixels is still part of the frame.
    const file = new File([frame.subarray(0, -2), new Uint8Array(256 * 6000).fill(255), '\0;'], 'a.gif');
    expect(await looksOf((await sendPicture(file, { 'image-max': 100 })).file)).to.match(/^100x100/);
  });
});

for (const type of ['png', 'webp']) {
  describe(`the orientation of a ${type}`, () => {
    const picture = async (orientation) =>
      withOrientationChunk(await quarters(`a.${type}`, { type: `image/${type}` }), orientation);

    it('is applied when it is scaled', async () => {
      const looks = [];
      for (let orientation = 1; orientation <= 8; orientation++) {
        looks.push(
          await looksOf(
            (await sendPicture(await picture(orientation), { 'image-max': 100, 'image-type': 'png' })).file,
          ),
        );
      }
      const colours = ['rgb-', 'gr-b', '-bgr', 'b-rg', 'rbg-', 'br-g', '-gbr', 'g-rb'];
      expect(looks).to.deep.equal(colours.map((one, index) => `${index < 4 ? '100x50' : '50x100'} ${one}`));
    });

    it('is applied in its thumbnail, in the editor, to the crop and in the viewer', async () => {
      const { element, upload } = await add(await picture(6), {
        crop: '1:1',
        'image-type': 'png',
        manual: '',
        preview: '',
      });
      expect(await coloursOf(await drawnThumbnail(element))).to.equal('br-g');
      expect(await coloursOf((await eventually(() => part(element, 'editor'))).querySelector('canvas'))).to.equal(
        'br-g',
      );
      part(element, 'apply').click();
      part(element, 'view').click();
      expect(await eventually(() => coloursOf(part(element, 'viewer').querySelector('canvas')))).to.equal('br-g');
      element.start();
      await upload.finished;
      expect(await looksOf(upload.file)).to.equal('200x200 br-g');
    });
  });
}
