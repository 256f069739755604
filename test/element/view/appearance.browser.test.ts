import { expect } from 'chai';
import {
  afterTest,
  createEndpoint,
  eventually,
  LARGER_THAN_BUFFERS,
  MEGABYTE,
  mount,
  part,
  parts,
  randomFile,
  RECEIVER_URL,
  textOf,
} from '../../support/page/index.js';

const SUMMARY_PARTS = ['summary', 'summary-bar', 'summary-fill', 'summary-percent', 'summary-speed', 'summary-eta'];
const ROW_PARTS = ['name', 'size', 'bar', 'fill', 'percent', 'speed', 'eta', 'status', 'button'];

describe('the view', () => {
  async function mountSending(attributes = {}) {
    const endpoint = await createEndpoint([{ hold: MEGABYTE }]);
    const element = await mount({ endpoint: endpoint.url, ...attributes });
    element.addFiles([randomFile('a.bin', LARGER_THAN_BUFFERS)]);
    const row = await eventually(() => part(element, 'item sending'));
    const finish = async () => {
      await endpoint.release();
      await eventually(() => part(element, 'item done'));
    };
    return { element, row, finish };
  }

  it('has the parts of the contract', async () => {
    const { element, row } = await mountSending();
    const missing = (scope: Element, names: string[]) => names.filter((name) => parts(scope, name).length === 0);

    expect(missing(element, ['dropzone', 'browse', 'list', ...SUMMARY_PARTS])).to.deep.equal([]);
    expect(missing(row, ROW_PARTS)).to.deep.equal([]);
  });

  it('lets the page style a row by its state', async () => {
    const style = document.createElement('style');
    style.textContent = 'upload-progress::part(item done) { color: rgb(1, 2, 3) }';
    document.head.append(style);
    afterTest(() => style.remove());
    const { row, finish } = await mountSending();
    expect(getComputedStyle(row).color).not.to.equal('rgb(1, 2, 3)');

    await finish();
    expect(getComputedStyle(row).color).to.equal('rgb(1, 2, 3)');
  });

  it('has named progress bars that reach 100 only when done', async () => {
    const { element, row, finish } = await mountSending();
    const bars = [part(row, 'bar'), part(element, 'summary-bar')];
    for (const bar of bars) {
      expect(bar.role).to.equal('progressbar');
      expect(bar.ariaLabel).to.match(/\w/);
      await eventually(() => expect(Number(bar.ariaValueNow)).to.be.within(1, 99));
    }

    await finish();
    await eventually(() => expect(bars.map((bar) => bar.ariaValueNow)).to.deep.equal(['100', '100']));
  });

  it('fills a bar by transform, which needs no layout', async () => {
    const { row, finish } = await mountSending();
    const fill = part(row, 'fill');
    const { offsetWidth } = fill;
    const drawnEnd = () => fill.getBoundingClientRect().right;
    const barEnd = () => part(row, 'bar').getBoundingClientRect().right;
    expect(drawnEnd()).to.be.below(barEnd() - 10);

    await finish();
    await eventually(() => expect(drawnEnd()).to.be.closeTo(barEnd(), 1));
    expect(fill.offsetWidth).to.equal(offsetWidth);
  });

  it('sets its digits in tabular figures', async () => {
    const { element } = await mountSending();

    for (const name of ['percent', 'speed', 'eta', 'summary-percent', 'summary-speed', 'summary-eta']) {
      expect(getComputedStyle(part(element, name)).fontVariantNumeric, name).to.include('tabular-nums');
    }
  });

  it('keeps its layout from sending to done', async () => {
    const { element, row, finish } = await mountSending();
    const boxes = () =>
      [element, row, part(row, 'bar'), part(element, 'summary-bar')].map((box) => box.getBoundingClientRect().toJSON());
    const before = boxes();

    await finish();
    expect(boxes()).to.deep.equal(before);
  });

  it('fits a long name into a narrow page', async () => {
    const element = await mount({ endpoint: RECEIVER_URL, style: 'width: 320px' });
    element.addFiles([randomFile(`${'long'.repeat(40)}.bin`)]);
    const row = await eventually(() => part(element, 'item done'));

    expect(element.scrollWidth).to.equal(320);
    expect(part(row, 'button').getBoundingClientRect().right).to.be.at.most(element.getBoundingClientRect().right);
  });

  it('shows bytes that agree with the percent while the server counts', async () => {
    const element = await mount({ endpoint: RECEIVER_URL, 'progress-endpoint': '/progress' });
    element.transport = {
      send(attempt) {
        const flight = attempt.track(8 * MEGABYTE);
        flight.watched = true;
        flight.report(6 * MEGABYTE);
        flight.acknowledge(2 * MEGABYTE);
        return new Promise(() => {});
      },
    };
    element.addFiles([randomFile('a.bin', 8 * MEGABYTE)]);

    await eventually(() => expect(textOf(part(element, 'item'))).to.match(/25% 2\.0 MB of 8\.0 MB/));
  });

  it('shows sizes in the chosen units', async () => {
    const element = await mount({ endpoint: RECEIVER_URL, units: 'binary', manual: '' });
    element.addFiles([randomFile('a.bin', 2 * 1024 * 1024)]);

    await eventually(() => expect(textOf(part(element, 'size'))).to.match(/\b2(\.0+)? MiB/));
  });
});
