import { expect } from 'chai';
import { createEndpoint, eventually, mount, part, parts, textOf, untilStates } from '../../support/page/index.js';

const manyFiles = (count, ending = 'txt') =>
  Array.from({ length: count }, (_, index) => new File(['x'], `${index}.${ending}`));
const names = (element) => parts(element, 'name').map(({ title }) => title);

describe('a long list', () => {
  it('renders a few rows of 10,000, and the last ones when scrolled to', async () => {
    const element = await mount({ endpoint: '/upload', manual: '' });
    element.addFiles(manyFiles(10_000));
    await element.updateComplete;
    expect(element.shadowRoot.querySelectorAll('*').length).to.be.below(600);
    expect(part(element, 'item').getAttribute('aria-setsize')).to.equal('10000');

    part(element, 'list').scrollTop = 1e9;
    await eventually(() => expect(names(element).at(-1)).to.equal('9999.txt'));
    expect(names(element).length).to.be.below(20);
  });

  it('always has a next button for the keyboard to reach', async () => {
    const element = await mount({ endpoint: '/upload', manual: '' });
    element.addFiles(manyFiles(60));
    for (let place = 1; place <= 60; place++) {
      const button = await eventually(() =>
        part(element.shadowRoot.querySelector(`[aria-posinset="${place}"]`), 'remove'),
      );
      button.focus();
      expect(element.shadowRoot.activeElement).to.equal(button);
    }
    expect(names(element)).not.to.include('0.txt');
  });

  it('keeps the focus when the focused row scrolls away', async () => {
    const element = await mount({ endpoint: '/upload', manual: '' });
    element.addFiles(manyFiles(200));
    // WebKit scrolls to the focus a moment later, which would undo the scroll below.
    (await eventually(() => part(element, 'button remove'))).focus({ preventScroll: true });
    part(element, 'list').scrollTop = 1e9;
    await eventually(() => expect(element.shadowRoot.activeElement?.className).to.equal('list'));
  });

  it('shows a new batch when the page hides the finished rows', async () => {
    const element = await mount({ endpoint: (await createEndpoint()).url });
    element.append(
      Object.assign(document.createElement('style'), { textContent: '::part(item done) { display: none }' }),
    );
    element.addFiles(manyFiles(2));
    await untilStates(element, 'done', 'done');
    await eventually(() => expect(part(element, 'item').offsetHeight).to.equal(0));
    element.manual = true;
    element.addFiles([new File(['x'], 'new.txt')]);
    await element.updateComplete;
    await element.updateComplete;
    expect(names(element)).to.include('new.txt');
  });

  it('scrolls to a new batch', async () => {
    const element = await mount({ endpoint: (await createEndpoint()).url });
    element.addFiles(manyFiles(30));
    await untilStates(element, ...Array(30).fill('done'));
    element.addFiles([new File(['x'], 'new.txt')]);
    await eventually(() => expect(names(element)).to.include('new.txt'));
  });

  it('sums up 500 rejections in one notice', async () => {
    const element = await mount({ endpoint: '/upload', accept: '.txt' });
    element.addFiles(manyFiles(500, 'exe'));
    await element.updateComplete;
    expect(parts(element, 'rejections').map(textOf).join('|')).to.match(/^500 files were not added[^|]*$/);
    expect(element.shadowRoot.querySelectorAll('*').length).to.be.below(60);
  });

  it('refuses more than 200,000 files as a whole, and says the limit', async () => {
    const element = await mount({ endpoint: '/upload', manual: '' });
    expect(element.addFiles(Array(200_001).fill(new File([], 'a')))).to.deep.equal([]);
    await element.updateComplete;
    expect(textOf(part(element, 'rejections')))
      .to.include('200,001 files were not added')
      .and.include('200,000');
  });
});

describe('the graph', () => {
  it('grows as speeds come in', async () => {
    const element = await mount({ endpoint: (await createEndpoint([{ bytesPerSecond: 8e6 }])).url });
    element.addFiles([new File(Array(100).fill(new Blob([new Uint8Array(1e6)])), 'large')]);
    await eventually(() => expect(part(element, 'graph').querySelector('polyline').points.length).to.be.above(1));
  });
});
