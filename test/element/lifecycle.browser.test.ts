import { expect } from 'chai';
import {
  createEndpoint,
  drop,
  eventually,
  mount,
  part,
  pick,
  randomFile,
  RECEIVER_URL,
  recordEvents,
  trackResources,
  untilStates,
  type Widget,
} from '../support/page/index.js';
import type { Step } from '../support/server/script.js';

function reconnect(element: Widget) {
  element.remove();
  document.body.append(element);
}

describe('an element that is connected, disconnected and connected again', () => {
  it('makes one upload and one set of events from a picked file', async () => {
    const endpoint = await createEndpoint();
    const element = await mount({ endpoint: endpoint.url }, '<input type="file" multiple>');
    reconnect(element);
    const events = recordEvents(element);
    await pick(part(element, 'browse'), { 'a.txt': 'once' });
    await events.until('upload-complete');

    expect(events.milestones()).to.deep.equal(['upload-add', 'upload-start', 'upload-success', 'upload-complete']);
    await endpoint.untilStates('answered');
  });

  it('adds a dropped file once', async () => {
    const element = await mount({ endpoint: RECEIVER_URL, multiple: '' });
    reconnect(element);
    drop(element, [randomFile()]);

    await untilStates(element, 'done');
  });

  it('carries on with the request it had begun', async () => {
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    const element = await mount({ endpoint: endpoint.url });
    element.addFiles([randomFile()]);
    await endpoint.untilStates('held');
    reconnect(element);
    await endpoint.release();

    await eventually(() => part(element, 'item done'));
    await endpoint.untilStates('answered');
  });
});

describe('frames, timers, listeners and object URLs', () => {
  async function startTrackedUpload(step: Step) {
    const endpoint = await createEndpoint([step]);
    const alive = trackResources();
    const element = await mount({ endpoint: endpoint.url, 'response-timeout': 60 });
    element.addFiles([randomFile('photo.png', 1000, 'image/png')]);
    return { endpoint, element, alive };
  }

  it('are all released when the element is removed after finishing', async () => {
    const { endpoint, element, alive } = await startTrackedUpload({ hold: 'reply' });
    await untilStates(element, 'waiting');
    expect(alive()).to.include('beforeunload listener');
    await endpoint.release();
    await untilStates(element, 'done');
    element.remove();

    await eventually(() => expect(alive()).to.deep.equal([]));
  });

  it('are all released when a wait for a retry is cancelled and the element is removed', async () => {
    const { element, alive } = await startTrackedUpload({ status: 503, headers: { 'retry-after': '50' } });
    await untilStates(element, 'retrying');
    expect(alive()).to.include('setTimeout');
    element.cancel();
    element.remove();

    await eventually(() => expect(alive()).to.deep.equal([]));
  });

  it('include no frame loop or timer once a connected element is idle', async () => {
    const { element, alive } = await startTrackedUpload({});
    await untilStates(element, 'done');

    await eventually(() => expect(alive().filter((kind) => !kind.endsWith('listener'))).to.deep.equal([]));
  });
});
