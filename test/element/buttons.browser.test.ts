import { expect } from 'chai';
import {
  clickInRow,
  createEndpoint,
  eventually,
  mount,
  part,
  parts,
  randomFile,
  randomFiles,
  RECEIVER_URL,
  textOf,
  untilStates,
  type Widget,
} from '../support/page/index.js';

describe('the buttons of a row', () => {
  it('cancel its upload', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url });
    element.addFiles(randomFiles(2));
    await untilStates(element, 'waiting', 'waiting');
    await clickInRow(element, 'cancel', 1);

    await untilStates(element, 'waiting', 'cancelled');
  });

  it('retry a failed upload, and its error goes away', async () => {
    const endpoint = await createEndpoint([{ status: 400, body: 'Not today' }, {}]);
    const element = await mount({ endpoint: endpoint.url });
    element.addFiles([randomFile()]);
    await eventually(() => expect(textOf(element)).to.include('Not today'));
    await clickInRow(element, 'retry');

    await eventually(() => part(element, 'item done'));
    expect(textOf(element)).not.to.include('Not today');
  });

  it('remove a finished upload', async () => {
    const element = await mount({ endpoint: RECEIVER_URL });
    element.addFiles(randomFiles(2));
    await untilStates(element, 'done', 'done');
    await clickInRow(element, 'remove');

    await eventually(() => expect(parts(element, 'name').map(textOf)).to.deep.equal(['2.bin']));
  });

  it('are real buttons, labelled with the name of the file', async () => {
    const endpoint = await createEndpoint([{ status: 400 }, { hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url, concurrency: 1 });
    element.addFiles(randomFiles(2));
    const [failed, waiting] = await eventually(() => [part(element, 'item failed'), part(element, 'item waiting')]);

    const buttons = [part(failed, 'button retry'), part(failed, 'button remove'), part(waiting, 'button cancel')];
    expect(buttons.map(({ localName }) => localName)).to.deep.equal(['button', 'button', 'button']);
    expect(buttons.map(({ ariaLabel }) => ariaLabel)).to.deep.equal(['Retry 1.bin', 'Remove 1.bin', 'Cancel 2.bin']);
  });
});

describe('the buttons of the summary', () => {
  const click = async (element: Widget, action: string) =>
    (await eventually(() => part(part(element, 'summary'), `button ${action}`))).click();

  it('start a manual queue', async () => {
    const element = await mount({ endpoint: RECEIVER_URL, manual: '' });
    element.addFiles([randomFile()]);
    await click(element, 'start');

    await untilStates(element, 'done');
  });

  it('pause, resume and cancel the queue', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url, concurrency: 1 });
    element.addFiles(randomFiles(2));
    await untilStates(element, 'waiting', 'queued');

    await click(element, 'pause');
    await untilStates(element, 'waiting', 'paused');
    await click(element, 'resume');
    await untilStates(element, 'waiting', 'queued');
    await click(element, 'cancel');
    await untilStates(element, 'cancelled', 'cancelled');
  });
});
