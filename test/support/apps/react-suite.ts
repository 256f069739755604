import { expect } from 'chai';
import { createElement as h, createRef, memo, StrictMode, Suspense, useState, version } from 'react';
import { flushSync } from 'react-dom';
import { createRoot, hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server.browser';
import { TransferQueue } from '../../../src/core.js';
import { UploadProgress, useUploads } from '../../../src/react.js';
import {
  afterTest,
  clickInRow,
  createEndpoint,
  drop,
  eventually,
  part,
  parts,
  randomFile,
  randomFiles,
  sleep,
  untilStates,
} from '../page/index.js';
import { drawnThumbnail, quarters } from '../page/pictures.js';
import { fireWithFile } from '../page/transfers.js';

/** A root in StrictMode. The test fails if React warns of anything. */
function stage() {
  const container = document.body.appendChild(document.createElement('div'));
  const complaints = [];
  const { error } = console;
  // On a real server there is no `document`, and the component has no layout effect.
  console.error = (...message) => /does nothing on the server/.test(message[0]) || complaints.push(message.join(' '));
  let root;
  afterTest(() => {
    root?.unmount();
    console.error = error;
    container.remove();
    expect(complaints).to.deep.equal([]);
  });
  return {
    container,
    widget: () => container.querySelector('upload-progress'),
    render: (content) => flushSync(() => (root ??= createRoot(container)).render(h(StrictMode, null, content))),
    hydrate: (content) => (root = hydrateRoot(container, h(StrictMode, null, content))),
  };
}

const FIELD = { endpoint: '/upload', valueFrom: 'name', name: 'f', multiple: true };
const input = h('input', { type: 'file' });

/** A form whose state holds the value. `state.set` changes that from outside. */
function controlledForm(initial, relay = (set, value) => set(value)) {
  const state = { heard: [] };
  function Form() {
    [state.value, state.set] = useState(initial);
    const onChange = (value) => (state.heard.push(value), relay(state.set, value));
    return h('form', null, h(UploadProgress, { ...FIELD, value: state.value, onChange }));
  }
  return { state, form: h(Form) };
}

export function describeReact(major) {
  it(`runs on React ${major}`, () => expect(parseInt(version)).to.equal(major));

  describe('<UploadProgress>', () => {
    it('takes preview and decodeImage', async () => {
      const { render, widget } = stage();
      render(h(UploadProgress, { endpoint: '/upload', manual: true, preview: true, decodeImage: () => quarters() }));
      widget().addFiles([randomFile('a.jxl', 99, 'image/jxl')]);
      await drawnThumbnail(widget());
      await eventually(() => part(widget(), 'view'));
    });

    it('sets options, tells of events once, and restarts nothing for new objects and functions', async () => {
      const { render, widget } = stage();
      const endpoint = await createEndpoint([{ hold: 'reply' }]);
      const [heard, ref] = [[], createRef()];
      const view = (token) =>
        h(UploadProgress, {
          ref,
          endpoint: endpoint.url,
          multiple: true,
          maxSize: '2 kB',
          className: 'wide',
          hidden: false,
          fields: { album: 7 },
          headers: () => ({ 'x-token': token }),
          onUploadSuccess: ({ detail }) => heard.push(`${detail.upload.name} ${token}`),
        });
      render(view('old'));
      await widget().updateComplete;
      const { fields, headers } = widget();
      drop(widget(), [randomFile('a'), randomFile('large', 3000)]);
      await endpoint.untilStates('held');
      render(view('new'));
      await endpoint.release();
      widget().addFiles([randomFile('b')]);

      await eventually(() => expect(heard.sort()).to.deep.equal(['a new', 'b new']));
      expect((await endpoint.arrivals()).map((one) => one.headers['x-token'])).to.deep.equal(['old', 'new']);
      expect(widget()).to.equal(ref.current).and.include({ fields, headers, className: 'wide', hidden: false });
      render(h(UploadProgress));
      expect(widget()).to.include({ maxSize: undefined, multiple: false, headers: undefined });
    });

    it('sends a file that was picked before hydration with its headers, although the tag was defined', async () => {
      const { container, hydrate, widget } = stage();
      const endpoint = await createEndpoint();
      const heard = [];
      const props = { endpoint: endpoint.url, headers: { authorization: 'secret' }, maxSize: '1 MB' };
      const view = h(UploadProgress, { ...props, onUploadSuccess: () => heard.push('success') }, input);
      container.innerHTML = renderToString(view);
      const picked = new DataTransfer();
      picked.items.add(randomFile());
      const plain = Object.assign(container.querySelector('input'), { files: picked.files });
      plain.dispatchEvent(new Event('change', { bubbles: true }));
      await sleep(50);
      expect([widget().uploads, plain.checkVisibility(), plain.files.length]).to.deep.equal([[], true, 1]);

      hydrate(view);
      await eventually(() => expect(heard).to.deep.equal(['success']));
      expect((await endpoint.arrivals()).map(({ headers }) => headers.authorization)).to.deep.equal(['secret']);
    });

    it('follows a value in both directions, and keeps it through a reset of the form', async () => {
      const { container, render, widget } = stage();
      const { state, form } = controlledForm(['old']);
      render(form);
      await untilStates(widget(), 'done');
      const [upload] = widget().addFiles([randomFile('a')]);
      await eventually(() => expect(state.value).to.deep.equal(['old', 'a']));
      container.querySelector('form').reset();
      expect(new FormData(container.querySelector('form')).getAll('f')).to.deep.equal(['old', 'a']);
      expect(widget().uploads[1]).to.equal(upload);

      await clickInRow(widget(), 'remove');
      await eventually(() => expect(state.value).to.deep.equal(['a']));
      flushSync(() => state.set([]));
      await untilStates(widget());
      expect(state.heard).to.deep.equal([['old', 'a'], ['a']]);
    });

    it('loses no file when the application’s state arrives late', async () => {
      const { render, widget } = stage();
      const late = [];
      const { state, form } = controlledForm([], (set, value) => late.push(() => flushSync(() => set(value))));
      render(form);
      for (const name of ['a', 'b']) await widget().addFiles([randomFile(name)])[0].finished;
      late.shift()();
      await widget().addFiles([randomFile('c')])[0].finished;
      for (const arrive of late) arrive();
      expect([state.value, widget().value]).to.deep.equal([
        ['a', 'b', 'c'],
        ['a', 'b', 'c'],
      ]);
    });

    it('tells of a file that finishes while Suspense hides it', async () => {
      const { render, widget } = stage();
      const { state, form } = controlledForm([]);
      const Pending = () => {
        throw new Promise(() => {});
      };
      render(h(Suspense, null, form, null));
      const [upload] = widget().addFiles([randomFile('a')]);
      render(h(Suspense, null, form, h(Pending)));
      await upload.finished;
      await eventually(() => expect(state.heard).to.deep.equal([['a']]));
    });

    it('draws rows from JSX, with or without the usual content', async () => {
      const { container, render, widget } = stage();
      const changes = [];
      const renderRow = ({ name, state }, usual) =>
        name === 'plain' ? undefined : h('label', null, name === 'both' && usual, `${name} ${state}`, h('input'));
      render(h(UploadProgress, { ...FIELD, manual: true, renderRow, onChange: (value) => changes.push(value) }));
      widget().addFiles(['own', 'both', 'plain'].map((name) => randomFile(name)));
      const labels = () => [...container.querySelectorAll('label')];
      await eventually(() => expect(labels().map((one) => one.innerText)).to.deep.equal(['own queued', 'both queued']));
      await eventually(() =>
        expect(parts(widget(), 'name').map(({ title }) => title)).to.deep.equal(['both', 'plain']),
      );
      container.querySelector('input').dispatchEvent(new Event('change', { bubbles: true }));
      expect(changes).to.deep.equal([]);

      widget().start();
      await eventually(() => expect(labels().map((one) => one.innerText)).to.deep.equal(['own done', 'both done']));
      widget().clear();
      await eventually(() => expect(labels()).to.deep.equal([]));
    });

    it('lets an upload finish after an unmount, in silence, and finds it again in a named queue', async () => {
      const { render, widget } = stage();
      const endpoint = await createEndpoint([{ hold: 'reply' }]);
      const heard = [];
      const props = { endpoint: endpoint.url, queue: `react-${major}`, onUploadSuccess: () => heard.push('success') };
      render(h(UploadProgress, props));
      const [upload] = widget().addFiles([randomFile()]);
      await endpoint.untilStates('held');
      render(null);
      await endpoint.release();
      await upload.finished;
      render(h(UploadProgress, props));
      await eventually(() => part(widget(), 'item done'));
      expect([heard, (await endpoint.arrivals()).length]).to.deep.equal([[], 1]);
    });
  });

  describe('useUploads()', () => {
    function ownView() {
      const seen = { renders: [] };
      const Chip = memo(({ row }) => (seen.renders.push(row.name), h('li', null, `${row.name} ${row.state}`)));
      seen.View = ({ source }) => {
        const { uploads, dropRef } = (seen.uploads = useUploads(source));
        return h(
          'ul',
          { ref: dropRef },
          uploads.map((row) => h(Chip, { row, key: row.id })),
        );
      };
      return seen;
    }

    it('takes a drop once, uses the latest options, and renders only the rows that change', async () => {
      const { container, render } = stage();
      const endpoint = await createEndpoint();
      const seen = ownView();
      const view = (token) => h(seen.View, { source: { endpoint: endpoint.url, manual: true, headers: { token } } });
      render(view('old'));
      const { queue } = seen.uploads;
      fireWithFile(container.firstChild, 'drop', { file: 'a' });
      queue.addFiles([randomFile('b')]);
      await eventually(() => expect(container.innerText).to.equal('a queued\nb queued'));
      seen.renders.length = 0;
      queue.uploads[1].cancel();
      await eventually(() => expect(container.innerText).to.include('b cancelled'));
      render(view('new'));
      expect([...new Set(seen.renders)]).to.deep.equal(['b']);

      queue.start();
      await eventually(() => expect(container.innerText).to.include('a done'));
      expect(seen.uploads.queue).to.equal(queue);
      expect((await endpoint.arrivals()).map(({ headers }) => headers.token)).to.deep.equal(['new']);
    });

    it('hydrates on a queue that has rows already', async () => {
      const { container, hydrate } = stage();
      const queue = new TransferQueue({ manual: true });
      afterTest(() => queue.cancel());
      const view = h(ownView().View, { source: queue });
      container.innerHTML = renderToString(view);
      queue.addFiles(randomFiles(2));
      hydrate(view);
      await eventually(() => expect(container.querySelectorAll('li')).to.have.length(2));
    });

    it('lets an upload finish after an unmount, and held files no longer hold the page', async () => {
      const { render } = stage();
      const seen = ownView();
      const warns = () => !dispatchEvent(new Event('beforeunload', { cancelable: true }));
      render(h(seen.View, { source: { endpoint: '/upload', manual: true } }));
      const { queue } = seen.uploads;
      queue.addFiles([randomFile()]);
      queue.start();
      queue.addFiles([randomFile()]);
      await eventually(() => expect(warns()).to.equal(true));
      render(null);
      await untilStates(queue, 'done', 'queued');
      await eventually(() => expect(warns()).to.equal(false));
    });
  });
}
