import { sendKeys } from '@web/test-runner-commands';
import { expect } from 'chai';
import { afterTest, eventually, mount, part, parts, randomFiles, untilStates } from '../support/page/index.js';
import { mountStaged } from '../support/page/staging.js';

const press = (key) => sendKeys({ press: key });
function focused({ shadowRoot: { activeElement } }) {
  return activeElement?.ariaLabel ?? activeElement?.textContent.trim();
}
const untilFocused = (element, name) => eventually(() => expect(focused(element)).to.equal(name));

async function mountReady(count, attributes = {}) {
  const element = await mount({ endpoint: '/upload', manual: '', multiple: '', ...attributes });
  element.addFiles(randomFiles(count));
  await element.updateComplete;
  return element;
}

describe('the keyboard', () => {
  it('reaches every control once, in reading order, with a visible ring', async () => {
    const element = await mountStaged(['sending', 'failed']);
    const after = document.body.appendChild(document.createElement('button'));
    afterTest(() => after.remove());
    element.focus();
    const stops = [focused(element)];
    for (await press('Tab'); document.activeElement === element; await press('Tab')) {
      stops.push(focused(element));
      expect(getComputedStyle(element.shadowRoot.activeElement).outlineWidth).to.equal('2px');
    }

    expect(stops.join()).to.equal(
      'Choose files,Pause,Cancel,Files,Pause sending.jpg,Cancel sending.jpg,Retry failed.jpg,Remove failed.jpg',
    );
  });

  it('opens the picker with Enter and with Space', async () => {
    const element = await mountStaged([]);
    let opened = 0;
    element.querySelector('input').addEventListener('click', (event) => {
      event.preventDefault();
      opened++;
    });
    element.focus();
    await press('Enter');
    await press(' ');
    expect(opened).to.equal(2);
  });

  it('stays on a button whose action changes', async () => {
    const element = await mountStaged(['sending']);
    (await eventually(() => part(part(element, 'item'), 'pause'))).focus();
    await press(' ');
    await untilFocused(element, 'Resume sending.jpg');
    await press(' ');
    await untilFocused(element, 'Pause sending.jpg');
    await press('Tab');
    await press('Enter');
    await untilStates(element, 'cancelled');
    await untilFocused(element, 'Remove sending.jpg');
  });

  it('goes from a removed row to the next, then to the one before, then to the picker', async () => {
    const element = await mountReady(3);
    parts(element, 'button remove')[1].focus();
    for (const next of ['Remove 3.bin', 'Remove 1.bin', 'Choose files']) {
      await press('Enter');
      await untilFocused(element, next);
    }
  });

  it('starts a batch and clears it without losing the focus', async () => {
    const element = await mountReady(2);
    part(element, 'button start').focus();
    await press('Enter');
    await untilStates(element, 'done', 'done');
    await untilFocused(element, 'Clear');
    await press('Enter');
    await untilFocused(element, 'Choose files');
    expect(element.uploads).to.have.length(0);
  });

  it('goes to the picker from a dismissed notice', async () => {
    const element = await mountReady(1, { accept: '.txt' });
    part(element, 'button dismiss').focus();
    await press('Enter');
    await untilFocused(element, 'Choose files');
  });

  it('is left alone when it is elsewhere on the page', async () => {
    const element = await mountReady(2);
    const field = document.body.appendChild(document.createElement('input'));
    afterTest(() => field.remove());
    part(element, 'button remove').focus();
    field.focus();
    element.uploads[0].remove();
    await element.updateComplete;
    expect(document.activeElement === field).to.equal(true);
  });
});
