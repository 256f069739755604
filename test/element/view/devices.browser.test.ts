import { expect } from 'chai';
import { eventually, part, parts } from '../../support/page/index.js';
import { emulate, HELD_STATES, mountStaged } from '../../support/page/staging.js';

const box = (element) => element.getBoundingClientRect();
const shown = (element, selector) =>
  [...element.shadowRoot.querySelectorAll(selector)].filter((found) => found.checkVisibility());
const LONG = ' with a name that goes on'.repeat(6);

function expectToFit(element) {
  const { left, right } = box(element);
  const outside = shown(element, '[part]').filter((one) => box(one).left < left - 1 || box(one).right > right + 1);
  expect(outside.map(({ part }) => part.value)).to.deep.equal([]);
  for (const list of parts(element, 'list')) expect(list.scrollWidth).to.equal(list.clientWidth);
}

async function mountEndless() {
  const element = await mountStaged(['sending']);
  element.add({ name: 'sending.jpg', body: () => new ReadableStream() });
  await eventually(() => expect(part(element, 'summary-bar').ariaValueNow).to.equal(null));
  return element;
}

describe('at 320 px', () => {
  for (const attributes of [{}, { variant: 'compact' }, { variant: 'summary' }, { lang: 'ar' }, { lang: 'de' }]) {
    it(`nothing overflows with ${JSON.stringify(attributes)}`, async () => {
      expectToFit(await mountStaged(HELD_STATES, { style: 'width: 304px', ...attributes }, { ending: `${LONG}.jpg` }));
    });
  }

  it('every row keeps its thumbnail and its whole status', async () => {
    const element = await mountStaged(HELD_STATES, { style: 'width: 304px' });
    expect(shown(element, '[part=thumbnail]')).to.have.length(HELD_STATES.length);
    for (const status of parts(element, 'status')) {
      expect(status.scrollWidth, status.textContent).to.be.at.most(status.clientWidth + 1);
    }
  });

  for (const extension of ['.jpg', '.WEBM', '.tar.gz', '.numbers']) {
    it(`a long name is cut so that ${extension} shows`, async () => {
      const element = await mountStaged(
        ['sending'],
        { style: 'width: 304px' },
        { content: '', ending: LONG + extension },
      );
      const name = part(element, 'name');
      const range = new Range();
      range.selectNode([...name.firstElementChild.childNodes].find(({ data }) => data === extension));
      expect(box(range).width).to.be.above(10);
      expect(box(range).right).to.be.at.most(box(name).right);
    });
  }
});

describe('on a touch screen', () => {
  it('every button is 44 px each way, and still fits 320 px', async function () {
    await emulate(this, { touch: true });
    const element = await mountStaged(HELD_STATES, { style: 'width: 304px' });
    element.addFiles([new File(['x'], 'refused.txt')]);
    await eventually(() => part(element, 'dismiss'));
    const sides = shown(element, 'button').flatMap((button) => [box(button).width, box(button).height]);
    expect(Math.min(...sides)).to.be.within(43.99, 45);
    expectToFit(element);
  });
});

describe('motion', () => {
  const isAnimated = (element) => [
    getComputedStyle(part(element, 'fill')).transitionDuration !== '0s',
    getComputedStyle(part(element, 'summary-bar'), '::after').animationName !== 'none',
  ];

  it('glides and sweeps the bars by default', async function () {
    await emulate(this, { media: { 'prefers-reduced-motion': 'no-preference' } });
    expect(isAnimated(await mountEndless())).to.deep.equal([true, true]);
  });

  it('stops for a person who asks for less', async function () {
    await emulate(this, { media: { 'prefers-reduced-motion': 'reduce' } });
    const element = await mountEndless();
    expect(isAnimated(element)).to.deep.equal([false, false]);
    expect(element.shadowRoot.getAnimations()).to.have.length(0);
  });
});

describe('in forced colours', () => {
  it('a bar has an outline, and a fill unlike its track', async function () {
    await emulate(this, { media: { 'forced-colors': 'active' } });
    const element = await mountEndless();
    const colour = (...target) =>
      getComputedStyle(...target)
        .backgroundColor.match(/\d+/g)
        .slice(0, 3)
        .join();
    const bar = part(element, 'bar');
    expect(getComputedStyle(bar).outlineStyle).to.equal('solid');
    expect(colour(part(element, 'fill'))).not.to.equal(colour(bar));
    expect(colour(part(element, 'summary-bar'), '::after')).not.to.equal(colour(bar));
  });
});

describe('right to left', () => {
  it('mirrors a row, and fills its bar from the right', async () => {
    const row = part(await mountStaged(['sending'], { lang: 'ar' }), 'item');
    const [thumbnail, bar, cancel, fill] = ['thumbnail', 'bar', 'cancel', 'fill'].map((name) => part(row, name));
    expect(box(thumbnail).left).to.be.above(box(bar).right);
    expect(box(cancel).right).to.be.below(box(bar).left);
    await eventually(() => expect(box(fill).width).to.be.within(1, box(bar).width - 2));
    expect(box(fill).right).to.be.closeTo(box(bar).right, 1);
  });
});
