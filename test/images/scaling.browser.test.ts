import { expect } from 'chai';
import { openPage } from '../support/page/frames.js';
import { digestOf, randomFile, storedFile } from '../support/page/index.js';
import { withOrientation } from '../support/page/photos.js';
import { looksOf, quarters, sendPicture } from '../support/page/pictures.js';

const FRAME = [0x2c, 0, 0, 0, 0, 1, 0, 1, 0, 0, 2, 2, 0x44, 1, 0];
/** 300 pixels square, with so many frames. */
const gif = (frames) =>
  new File(
    [
      Uint8Array.of(
        71,
        73,
        70,
        56,
        57,
        97,
        44,
        1,
        44,
        1,
        0x80,
        0,
        0,
        0,
        0,
        0,
        255,
        255,
        255,
        ...Array(frames).fill(FRAME).flat(),
        0x3b,
      ),
    ],
    'a.gif',
    { type: 'image/gif' },
  );

describe('image-max', () => {
  // The clear quarter is black in a JPEG.
  ['rgbk', 'grkb', 'kbgr', 'bkrg', 'rbgk', 'brkg', 'kgbr', 'gkrb'].forEach((colours, index) => {
    it(`turns orientation ${index + 1} upright`, async () => {
      const jpeg = withOrientation(await quarters('a.jpg', { type: 'image/jpeg' }), index + 1);
      const upload = await sendPicture(new File([await jpeg.arrayBuffer()], 'a.JPEG'), { 'image-max': 100 });
      expect(await looksOf(upload.file)).to.equal(`${index < 4 ? '100x50' : '50x100'} ${colours}`);
      expect(upload).to.include({ name: 'a.JPEG', size: upload.file.size });
      expect(await storedFile(upload)).to.deep.equal(await digestOf(upload.file));
    });
  });

  it('fits a box, keeps transparency, and judges the size that is sent', async () => {
    const file = await quarters('a.png', { width: 2000, height: 2000 });
    const upload = await sendPicture(file, { 'image-max': '160 × 90', 'max-size': file.size - 1 });
    expect([upload.state, await looksOf(upload.file)]).to.deep.equal(['done', '90x90 rgb-']);
  });

  it('leaves alone a small picture, an animation, another file and what cannot be decoded', async () => {
    const broken = new File([Uint8Array.of(0xff, 0xd8, 0xff, 0xe0, 1, 2, 3)], 'broken.jpg');
    for (const file of [await quarters('small.png', { width: 100, height: 50 }), gif(2), randomFile('a.txt'), broken]) {
      const upload = await sendPicture(file, { 'image-max': 100 });
      expect([upload.state, upload.file], file.name).to.deep.equal(['done', file]);
    }
    expect((await sendPicture(gif(1), { 'image-max': 100 })).name).to.equal('a.png');
  });

  for (const [policy, workers] of [
    ['worker-src blob:', 1],
    ["worker-src 'none'; require-trusted-types-for 'script'", 0],
  ]) {
    it(`works under ${policy}`, async () => {
      const markup = '<upload-progress endpoint="/upload" image-max="100"></upload-progress>';
      const { page, element, upgrade, adopt } = await openPage(markup, { 'content-security-policy': policy });
      let onPage = 0;
      const { convertToBlob } = page.OffscreenCanvas.prototype;
      page.OffscreenCanvas.prototype.convertToBlob = function (options) {
        onPage += options.type === 'image/png';
        return convertToBlob.call(this, options);
      };
      await upgrade();
      const [upload] = element.addFiles([adopt(await quarters())]);
      await upload.finished;
      expect([await looksOf(upload.file), onPage]).to.deep.equal(['100x50 rgb-', 1 - workers]);
    });
  }
});

describe('image-type', () => {
  it('makes transparency white in a JPEG, and changes the extension', async () => {
    const upload = await sendPicture(await quarters('my.photo.png'), { 'image-type': 'image/jpg' });
    expect([upload.name, upload.type, await looksOf(upload.file)]).to.deep.equal([
      'my.photo.jpg',
      'image/jpeg',
      '400x200 rgbw',
    ]);
  });

  it('names the type that was really made', async () => {
    const upload = await sendPicture(await quarters('a.jpg', { type: 'image/jpeg' }), { 'image-type': 'webp' });
    expect(upload.name).to.equal((await upload.file.text()).includes('WEBP') ? 'a.webp' : 'a.png');
  });

  it('follows image-quality', async () => {
    const sizeAt = async (quality) =>
      (await sendPicture(await quarters(), { 'image-type': 'jpeg', 'image-quality': quality })).size;
    expect(await sizeAt(0.1)).to.be.below(await sizeAt(1));
  });
});

describe('image-min', () => {
  it('refuses a picture that is too small or cannot be read, and no other file', async () => {
    const outcomes = [];
    for (const file of [
      await quarters(),
      await quarters('b.png', { height: 300 }),
      randomFile('c.jpg'),
      randomFile('d.txt'),
    ]) {
      const { state, error } = await sendPicture(file, { 'image-min': '400x300' });
      outcomes.push(error?.message ?? state);
    }
    expect(outcomes).to.deep.equal([
      'The picture is too small. The minimum is 400 × 300 pixels.',
      'done',
      'The picture cannot be read.',
      'done',
    ]);
  });
});

describe('strip-metadata', () => {
  it('keeps the orientation, refuses what it cannot clean, and leaves other files alone', async () => {
    const jpeg = withOrientation(await quarters('a.jpg', { type: 'image/jpeg' }), 6);
    const send = (file) => sendPicture(file, { 'strip-metadata': '' });
    const cleaned = await send(new File([jpeg, 'secret trailer'], 'a.jpg'));
    expect(await looksOf(cleaned.file)).to.equal('200x400 brkg');
    expect(await cleaned.file.text()).not.to.include('secret');
    expect((await send(new File(['\0\0\0\x18ftypheic....'], 'a.bin'))).error.message).to.include(
      'metadata cannot be removed',
    );
    expect((await send(randomFile('a.txt'))).state).to.equal('done');
  });
});
