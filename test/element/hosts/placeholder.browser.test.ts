import { expect } from 'chai';
import { openPage } from '../../support/page/frames.js';

const SHEET = '<link rel="stylesheet" href="/src/placeholder.css">';

describe('placeholder.css', () => {
  for (const attributes of [
    '',
    'max-size="2 MB"',
    'camera',
    'variant="compact"',
    'variant="avatar"',
    'variant="gallery"',
    'style="font-size: 20px; --upload-progress-space: 4px"',
  ]) {
    for (const width of [343, 680]) {
      it(`keeps the place of <upload-progress ${attributes}> at ${width} px, until all of it has loaded`, async () => {
        const uploader = `<upload-progress ${attributes}><input type="file"></upload-progress>`;
        const { page, element, upgrade } = await openPage(
          `${SHEET}<div style="width: ${width}px">${uploader}</div><p>After`,
        );
        const top = () => page.document.querySelector('p').getBoundingClientRect().top;
        const before = top();
        await upgrade();
        const upgraded = top();
        await element.updateComplete;
        expect(upgraded, 'upgraded').to.be.closeTo(before, 1.5);
        expect(top(), 'loaded').to.be.closeTo(before, 1.5);
      });
    }
  }
});
