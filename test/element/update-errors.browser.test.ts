import { expect } from 'chai';
import { createElement } from 'react';
import { afterTest, eventually, mount, part, randomFile, sleep } from '../support/page/index.js';

/** Mocha would fail the test for an error that reaches the window. */
function gatherErrors() {
  const errors = [];
  const listener = (event) => {
    errors.push(event.reason.message);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  addEventListener('unhandledrejection', listener, true);
  afterTest(() => removeEventListener('unhandledrejection', listener, true));
  return errors;
}

describe('an error in an update', () => {
  it('is no loop, even in the first update, and the element draws once the cause is gone', async () => {
    gatherErrors();
    const element = document.createElement('upload-progress');
    let calls = 0;
    element.manual = true;
    element.renderRow = () => {
      // A loop of microtasks would hang the test run.
      if (++calls < 100) throw new Error('Broken');
    };
    element.addFiles([randomFile()]);
    document.body.append(element);
    afterTest(() => (element.cancel(), element.remove()));
    await eventually(() => expect(calls).to.be.above(0));
    await sleep(200);
    expect(calls).to.be.within(1, 12);

    element.renderRow = undefined;
    await eventually(() => part(element, 'item'));
  });

  it('names the cause when renderRow gives JSX', async () => {
    const errors = gatherErrors();
    const element = await mount({ manual: '' });
    element.renderRow = () => createElement('b');
    element.addFiles([randomFile()]);
    await eventually(() => expect(errors.join()).to.include('upload-progress/react'));
  });
});
