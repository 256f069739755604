import { executeServerCommand } from '@web/test-runner-commands';
import { expect } from 'chai';
import { flushSync } from 'react-dom';
import { createRoot, hydrateRoot } from 'react-dom/client';
import { createApp, nextTick, reactive } from 'vue/dist/vue.esm-browser.js';
import { app } from '../../support/apps/react-form.js';
import { openPage } from '../../support/page/frames.js';
import {
  afterTest,
  createEndpoint,
  digestOf,
  drop,
  eventually,
  part,
  parts,
  randomFile,
  storedFile,
  textOf,
  untilStates,
} from '../../support/page/index.js';

/** A place on the page. The test fails if a framework warns of anything meanwhile. */
function stage() {
  const container = document.body.appendChild(document.createElement('div'));
  const complaints: string[] = [];
  const { error, warn } = console;
  console.error = console.warn = (...message) => complaints.push(message.join(' '));
  afterTest(() => {
    Object.assign(console, { error, warn });
    container.remove();
  });
  return {
    container,
    complaints,
    widget: () => container.querySelector('upload-progress')!,
    untilOutput: (text: string) => eventually(() => expect(container.querySelector('output')!.value).to.equal(text)),
  };
}

describe('in React 19, in StrictMode', () => {
  function renderer(container: Element) {
    const root = createRoot(container);
    afterTest(() => root.unmount());
    return (props?: object) => flushSync(() => root.render(props && app(props)));
  }

  it('takes properties and attributes, and sends a file and tells of it once, through new renders', async () => {
    const { container, complaints, widget, untilOutput } = stage();
    const render = renderer(container);
    const { url, arrivals, release, ...endpoint } = await createEndpoint([{ hold: 'reply' }]);
    const props = () => ({ endpoint: url, headers: () => ({ 'x-token': 'secret' }), 'max-size': '2 kB' });
    render(props());
    await widget().updateComplete;
    drop(widget(), [randomFile('a.bin'), randomFile('large.bin', 3000)]);
    await endpoint.untilStates('held');
    render({ ...props(), units: 'binary' });
    await release();

    await untilOutput('a.bin');
    expect((await arrivals()).map(({ headers }) => headers['x-token'])).to.deep.equal(['secret']);
    expect(textOf(part(widget(), 'rejections'))).to.include('large.bin');
    expect(complaints).to.deep.equal([]);
  });

  it('goes back to its defaults when props are taken away', async () => {
    const { container, widget, untilOutput } = stage();
    const render = renderer(container);
    render({ manual: true, disabled: true, name: 'photos', variant: 'summary', maxSize: 1, 'max-files': 1 });
    await widget().updateComplete;
    render({});
    await widget().updateComplete;
    drop(widget(), [randomFile('a.bin'), randomFile('a.bin')]);

    await untilOutput('a.bin,a.bin');
    await eventually(() => expect(parts(widget(), 'item done')).to.have.length(2));
    expect([...new FormData(container.querySelector('form')!)]).to.deep.equal([]);
  });

  it('finds its uploads again after it was unmounted, with a named queue', async () => {
    const { container, widget, untilOutput } = stage();
    const render = renderer(container);
    const endpoint = await createEndpoint([{ hold: 'reply' }]);
    render({ endpoint: endpoint.url, queue: 'react' });
    widget().addFiles([randomFile('a.bin')]);
    await endpoint.untilStates('held');
    render();
    render({ endpoint: endpoint.url, queue: 'react' });
    await endpoint.release();

    await untilOutput('a.bin');
    expect(await endpoint.arrivals()).to.have.length(1);
  });
});

describe('in Vue 3', () => {
  it('follows bindings, and tells of uploads that are then kept in reactive state', async () => {
    const { container, complaints, widget, untilOutput } = stage();
    const { url, arrivals } = await createEndpoint();
    const state = reactive({ url, manual: true, headers: { 'x-token': 'old' }, done: [] });
    const vue = createApp({
      setup: () => ({ state }),
      template: `
        <upload-progress :endpoint="state.url" :headers="state.headers" :manual="state.manual" max-size="2 kB"
          with-credentials @upload-success="state.done.push($event.detail.upload)">
          <input type="file" multiple>
        </upload-progress>
        <output>{{ state.done.map((upload) => upload.name + ' ' + upload.state + ' ' + upload.progress.percent).join() }}</output>`,
    });
    vue.config.compilerOptions.isCustomElement = (tag: string) => tag === 'upload-progress';
    vue.mount(container);
    afterTest(() => vue.unmount());

    await widget().updateComplete;
    expect(widget().withCredentials).to.equal(true);
    drop(widget(), [randomFile('a.bin'), randomFile('large.bin', 3000)]);
    await untilStates(widget(), 'queued');
    state.headers['x-token'] = 'new';
    state.manual = false;
    await nextTick();
    expect(widget().manual).to.equal(false);
    widget().start();

    await untilOutput('a.bin done 100');
    expect((await arrivals()).map(({ headers }) => headers['x-token'])).to.deep.equal(['new']);
    expect(complaints).to.deep.equal([]);
  });
});

describe('a page rendered on the server', () => {
  const renderOnServer = (renderer: string, props = {}) =>
    executeServerCommand<string, object>('render-on-server', { renderer, props });

  it('by React is hydrated without a warning, and uploads', async () => {
    const { container, complaints, widget } = stage();
    const props = { 'max-size': '2 kB', manual: false };
    container.innerHTML = await renderOnServer('react', props);
    const element = widget();
    await element.updateComplete;
    const ref = { current: null };
    const root = hydrateRoot(container, app({ ...props, ref }));
    afterTest(() => root.unmount());
    await eventually(() => expect(ref.current).to.equal(element));

    const file = randomFile('a.bin');
    drop(widget(), [file, randomFile('large.bin', 3000)]);
    await untilStates(element, 'done');
    expect(await storedFile(element.uploads[0]!)).to.deep.equal(await digestOf(file));
    expect(complaints).to.deep.equal([]);
  });

  it('by Lit offers the plain input before any script, and then upgrades and uploads', async () => {
    const { element, problems, adopt, upgrade } = await openPage(await renderOnServer('lit'));
    expect(part(element, 'hint').textContent).to.equal('Up to 2.0 MB each');
    expect(element.querySelector('input')!.checkVisibility(), 'the plain input is usable').to.equal(true);
    await upgrade();

    const file = randomFile();
    element.addFiles([adopt(file)]);
    await untilStates(element, 'done');
    expect(await storedFile(element.uploads[0]!)).to.deep.equal(await digestOf(file));
    await eventually(() => part(element, 'item done'));
    expect(parts(element, 'dropzone')).to.have.length(1);
    expect(element.querySelector('input')!.checkVisibility()).to.equal(false);
    expect(problems).to.deep.equal([]);
  });
});

describe('properties set before the element upgrades', () => {
  it('are kept, win over attributes, and apply to files added at once', async () => {
    const { url, arrivals } = await createEndpoint();
    const { element, problems, adopt, upgrade } = await openPage(
      '<upload-progress endpoint="/wrong"></upload-progress>',
    );
    Object.assign(element, {
      endpoint: url,
      headers: () => ({ 'x-token': 'early' }),
      maxSize: '2 kB',
      queue: 'early',
      units: 'binary',
      name: 'photos',
      multiple: true,
      strings: { done: 'Arrived' },
    });
    await upgrade();
    expect(element.addFiles([adopt(randomFile('a.bin', 1024)), adopt(randomFile('b.bin', 3000))])).to.have.length(1);

    await eventually(() =>
      expect(textOf(part(element, 'item')))
        .to.include('Arrived')
        .and.include('1.0 KiB'),
    );
    expect((await arrivals()).map(({ headers }) => headers['x-token'])).to.deep.equal(['early']);
    expect(element).to.include({ queue: 'early', name: 'photos', multiple: true });
    element.maxSize = '1 MB';
    expect(element.transferQueue.options.maxSize).to.equal(1e6);
    expect(problems).to.deep.equal([]);
  });
});
