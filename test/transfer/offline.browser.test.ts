import { expect } from 'chai';
import {
  afterTest,
  createEndpoint,
  digestOf,
  eventually,
  mount,
  openProxy,
  part,
  randomFile,
  randomFiles,
  recordEvents,
  replaceGetter,
  sleep,
  textOf,
  untilStates,
} from '../support/page/index.js';

/** With no retries to spend, an upload that spent one would fail. */
async function mountBehindProxy(steps = [], attributes = {}) {
  const endpoint = await createEndpoint(steps, { crossOrigin: true });
  const proxy = await openProxy(endpoint.url);
  const element = await mount({ endpoint: proxy.url, retries: 0, ...attributes });
  return { endpoint, proxy, element };
}

describe('offline', () => {
  it('waits while the browser says so, and goes on when it is back', async () => {
    const { endpoint, proxy, element } = await mountBehindProxy();
    const comeBack = replaceGetter(navigator, 'onLine', () => false);
    await proxy.darken();
    const file = randomFile();
    const [upload] = element.addFiles([file]);
    await untilStates(element, 'offline');
    await eventually(() => expect(textOf(part(element, 'status'))).to.match(/^Offline/));
    expect(upload.error).to.equal(null);
    expect(upload.progress).to.include({ speed: 0, eta: null });

    const events = recordEvents(element);
    await sleep(1000);
    expect(events.details('upload-state')).to.have.length(0);

    await proxy.darken(false);
    comeBack();
    dispatchEvent(new Event('online'));
    expect(upload.state).not.to.equal('offline');
    await untilStates(element, 'done');
    expect((await endpoint.arrivals())[0].file).to.include(await digestOf(file));
  });

  it('waits for a server that has gone dark while the browser says online, and starts nothing new', async () => {
    const { proxy, element } = await mountBehindProxy([], { concurrency: 2 });
    await element.addFiles([randomFile()])[0].finished;
    await proxy.darken();
    element.addFiles(randomFiles(4));
    await untilStates(element, 'done', 'offline', 'offline', 'queued', 'queued');

    await proxy.darken(false);
    await untilStates(element, 'done', 'done', 'done', 'done', 'done');
  });

  it('waits when the network dies before the first request while the browser says online', async () => {
    const endpoint = await createEndpoint();
    const proxy = await openProxy('/test/support/frames/remote.html');
    const frame = Object.assign(document.createElement('iframe'), { src: proxy.url });
    const states: string[] = [];
    const listener = ({ origin, data }: MessageEvent) => origin === proxy.origin && states.push(data);
    const until = (state: string) => eventually(() => expect(states.at(-1)).to.equal(state));
    addEventListener('message', listener);
    document.body.append(frame);
    afterTest(() => {
      removeEventListener('message', listener);
      frame.remove();
    });
    await until('ready');

    await proxy.darken();
    frame.contentWindow!.postMessage({ options: { endpoint: endpoint.url, retries: 0 }, file: randomFile() }, '*');
    await until('offline');
    await proxy.darken(false);
    await until('done');
  });

  it('ends in an error for a wrong address', async () => {
    const { proxy, element } = await mountBehindProxy([], { retries: 2, 'retry-delay': 0.01 });
    await proxy.darken();
    const events = recordEvents(element);
    const [upload] = element.addFiles([randomFile()]);
    await untilStates(element, 'failed');

    expect(upload.error.code).to.equal('network');
    expect(events.details('upload-state').filter(({ previous }) => previous === 'retrying')).to.have.length(2);
  });

  it('does not believe a browser that says offline while the server answers', async () => {
    const { element } = await mountBehindProxy([{}, { resetAtByte: 1 }], { concurrency: 1 });
    replaceGetter(navigator, 'onLine', () => false);
    element.addFiles(randomFiles(2));
    await untilStates(element, 'done', 'failed');
  });

  it('can be paused and cancelled', async () => {
    const { endpoint, proxy, element } = await mountBehindProxy();
    const comeBack = replaceGetter(navigator, 'onLine', () => false);
    await proxy.darken();
    const [paused, cancelled] = element.addFiles(randomFiles(3));
    await untilStates(element, 'offline', 'offline', 'offline');
    paused.pause();
    cancelled.cancel();

    await proxy.darken(false);
    comeBack();
    await untilStates(element, 'paused', 'cancelled', 'done');
    await endpoint.untilStates('answered');
  });
});
