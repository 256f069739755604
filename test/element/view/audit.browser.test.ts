import 'axe-core/axe.min.js';
import { expect } from 'chai';
import { afterTest, drop, eventually, mount, part, randomFile, untilStates } from '../../support/page/index.js';
import { twoColourPhoto } from '../../support/page/photos.js';
import { HELD_STATES, mountStaged, PHOTO_INPUT } from '../../support/page/staging.js';

async function violations(element) {
  await element.updateComplete;
  // That all content is in a landmark is up to the page.
  const rules = { region: { enabled: false }, 'target-size': { enabled: true } };
  const { violations } = await window.axe.run(element, { rules, resultTypes: ['violations'] });
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id} ${html} ${failureSummary}`),
  );
}

const expectClean = async (element) => expect((await violations(element)).join('\n')).to.equal('');

describe('axe', () => {
  it('finds a fault inside the widget, so its silence counts', async () => {
    const element = await mount({ endpoint: '/upload', style: '--upload-progress-accent: #eee' }, PHOTO_INPUT);
    expect((await violations(element)).join()).to.include('color-contrast');
  });

  for (const [scheme, background] of Object.entries({ light: '#fff', dark: '#121212' })) {
    describe(`on a ${scheme} page`, () => {
      beforeEach(() => {
        document.documentElement.style.cssText = `color-scheme: ${scheme}; background: ${background}`;
        afterTest(() => document.documentElement.removeAttribute('style'));
      });

      for (const variant of ['full', 'compact', 'summary']) {
        it(`finds nothing in a ${variant} widget that is empty, ready, refusing or disabled`, async () => {
          const element = await mount({ endpoint: '/upload', variant, manual: '', 'max-size': '1 MB' }, PHOTO_INPUT);
          await expectClean(element);
          element.addFiles([await twoColourPhoto(), randomFile('notes.txt')]);
          await expectClean(element);
          element.disabled = true;
          await expectClean(element);
        });
      }

      for (const width of ['320px', '700px']) {
        it(`finds nothing in a row of any state at ${width}`, async () => {
          const style = `width: ${width}; --upload-progress-list-height: 60em`;
          await expectClean(await mountStaged(HELD_STATES, { style }));
        });
      }

      for (const variant of ['compact', 'summary']) {
        it(`finds nothing in the ${variant} totals of any state`, async () => {
          await Promise.all(HELD_STATES.map((state) => mountStaged([state], { variant })));
          const all = document.querySelectorAll('upload-progress');
          await expectClean(all);
        });
      }

      it('finds nothing while offline, with files queued behind', async () => {
        Object.defineProperty(navigator, 'onLine', { value: false, configurable: true });
        afterTest(() => delete navigator.onLine);
        const element = await mountStaged(['offline']);
        drop(element, [randomFile('queued.jpg')]);
        await untilStates(element, 'offline', 'queued');
        await expectClean(element);
      });

      it('finds nothing in a bar of unknown length, or under a drag', async () => {
        const element = await mountStaged([]);
        element.add({ name: 'sending.jpg', body: () => new ReadableStream() });
        await eventually(() => part(element, 'item sending'));
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(randomFile('a.jpg'));
        for (const type of ['dragenter', 'dragover']) {
          element.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
        }
        await eventually(() => part(element, 'dropzone dragging'));
        expect(part(element, 'bar').hasAttribute('aria-valuenow')).to.equal(false);
        await expectClean(element);
      });
    });
  }
});
