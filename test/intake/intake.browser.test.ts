import { expect } from 'chai';
import {
  digestOf,
  drop,
  mount,
  part,
  pick,
  randomFiles,
  RECEIVER_URL,
  storedFile,
  untilStates,
  type Widget,
} from '../support/page/index.js';

const namesIn = (element: Widget) => element.uploads.map(({ name }) => name);

describe('the picker', () => {
  const inputs = { 'its own input': '', 'a wrapped input': '<input type="file" multiple>' };
  for (const [description, markup] of Object.entries(inputs)) {
    it(`opens from the browse button and uploads the choice, with ${description}`, async () => {
      const element = await mount({ endpoint: RECEIVER_URL, ...(markup ? {} : { multiple: '' }) }, markup);
      await pick(part(element, 'browse'), { 'a.txt': 'first', 'b.txt': 'second' });
      await untilStates(element, 'done', 'done');

      expect(namesIn(element)).to.deep.equal(['a.txt', 'b.txt']);
      expect(await storedFile(element.uploads[1])).to.deep.equal(await digestOf(new Blob(['second'])));
    });

    it(`adds a removed file when it is picked again, with ${description}`, async () => {
      const element = await mount({ endpoint: RECEIVER_URL, manual: '' }, markup);
      await pick(part(element, 'browse'), { 'a.txt': 'same' });
      await untilStates(element, 'queued');
      element.uploads[0].remove();
      await untilStates(element);
      await pick(part(element, 'browse'), { 'a.txt': 'same' });

      await untilStates(element, 'queued');
    });
  }
});

describe('the drop area', () => {
  it('uploads dropped files, and keeps the browser from opening them', async () => {
    const element = await mount({ endpoint: RECEIVER_URL, multiple: '' });
    const events = drop(element, randomFiles(2));
    await untilStates(element, 'done', 'done');

    expect(namesIn(element)).to.deep.equal(['1.bin', '2.bin']);
    expect([events.dragover.defaultPrevented, events.drop.defaultPrevented]).to.deep.equal([true, true]);
  });

  it('leaves dragged text to the browser', async () => {
    const element = await mount({ endpoint: RECEIVER_URL });
    const events = drop(element, 'some words');

    expect([events.dragover.defaultPrevented, events.drop.defaultPrevented]).to.deep.equal([false, false]);
  });
});
