import { executeServerCommand, sendKeys, sendMouse } from '@web/test-runner-commands';
import { expect } from 'chai';
import { centreOf, itInChromium } from '../support/page/disk-files.js';
import { mountForm } from '../support/page/form.js';
import { createEndpoint, eventually, mount, parts, randomFiles, recordEvents } from '../support/page/index.js';

async function mountSortable(count, attributes = '') {
  const existing = Array.from({ length: count }, (_, index) => ({ name: `${index}.txt`, value: index }));
  const mounted = await mountForm(
    `<upload-progress name="f" sortable existing='${JSON.stringify(existing)}' ${attributes}></upload-progress>`,
  );
  const moves = [];
  mounted.element.addEventListener('upload-move', ({ detail }) => moves.push([detail.from, detail.to]));
  return { ...mounted, moves, handles: () => parts(mounted.element, 'handle') };
}

const moveMouse = ({ x, y }) => sendMouse({ type: 'move', position: [x, y] });

describe('sortable', () => {
  for (const variant of ['full', 'gallery']) {
    it(`moves a row of a ${variant} list by mouse, once`, async () => {
      const { entries, moves, handles } = await mountSortable(3, `variant="${variant}"`);
      const [from, to] = [handles()[0], handles()[2]].map(centreOf);
      await moveMouse(from);
      await sendMouse({ type: 'down' });
      await moveMouse(to);
      await sendMouse({ type: 'up' });
      await eventually(() => expect(entries()).to.deep.equal(['f=1', 'f=2', 'f=0']));
      expect(moves).to.deep.equal([[0, 2]]);
    });
  }

  itInChromium('moves a row by touch', async () => {
    const { entries, handles } = await mountSortable(3);
    await executeServerCommand('touch-drag', [handles()[2], handles()[1], handles()[0]].map(centreOf));
    await eventually(() => expect(entries()).to.deep.equal(['f=2', 'f=0', 'f=1']));
  });

  it('scrolls a long list under a drag', async () => {
    const { element, moves, handles } = await mountSortable(300, 'style="--upload-progress-list-height: 12em"');
    const [list] = parts(element, 'list');
    await moveMouse(centreOf(handles()[0]));
    await sendMouse({ type: 'down' });
    await moveMouse({ x: 100, y: Math.round(list.getBoundingClientRect().bottom + 40) });
    await eventually(() => expect(list.scrollTop).to.be.above(2000));
    await sendMouse({ type: 'up' });
    await eventually(() => expect(moves[0][1]).to.be.above(20));
  });

  it('moves a row by keyboard through a long list, keeps the focus on it, and says where it is', async () => {
    const { element, handles } = await mountSortable(300);
    handles()[0].focus();
    for (const [press, position] of [
      ['ArrowDown', 2],
      ['End', 300],
      ['ArrowUp', 299],
      ['Home', 1],
    ]) {
      await sendKeys({ press });
      await eventually(() => {
        expect(element.shadowRoot.querySelector('[aria-live=assertive]').textContent).to.equal(
          `0.txt is now ${position} of 300`,
        );
        expect(element.shadowRoot.activeElement?.getAttribute('aria-label')).to.equal('Move 0.txt');
      });
    }
  });

  it('sends files in their new order', async () => {
    const endpoint = await createEndpoint();
    const element = await mount({ endpoint: endpoint.url, concurrency: 1 });
    const events = recordEvents(element);
    element.addFiles(randomFiles(3))[2].move(0);
    await events.until('upload-complete');
    expect((await endpoint.arrivals()).map(({ file }) => file.name)).to.deep.equal(['3.bin', '1.bin', '2.bin']);
  });
});
