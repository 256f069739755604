import { expect } from 'chai';
import {
  createEndpoint,
  eventually,
  LARGER_THAN_BUFFERS,
  part,
  parts,
  randomFile,
  sleep,
  untilStates,
} from '../../support/page/index.js';
import { engine } from '../../support/page/engines.js';
import { asPage, formOf, openForm, uploaderOf } from '../../support/page/submit.js';

const script = (path) => `<script src="/node_modules/${path}"></script>`;
const LIBRARIES = {
  Turbo: script('@hotwired/turbo/dist/turbo.es2017-umd.js'),
  'htmx 1': script('htmx-1/dist/htmx.js'),
  'htmx 2': script('htmx.org/dist/htmx.js'),
  'htmx 4': script('htmx-4/dist/htmx.js'),
};
const HTMX_FORM = 'hx-post="" hx-encoding="multipart/form-data" hx-swap="outerHTML"';
const fragment = (body) => ({ headers: { 'content-type': 'text/html' }, body });

async function openOwn(steps) {
  const opened = await openForm(steps);
  const { element, page, endpoint, find } = opened;
  const post = (init) =>
    element.fetch(endpoint.url, { method: 'POST', body: new page.FormData(find('form')), ...init });
  return { ...opened, post };
}

describe('element.fetch()', () => {
  it('shows progress, and resolves with a real Response', async () => {
    const { page, element, endpoint, add, post, find } = await openOwn([
      { hold: 100_000, status: 201, headers: { 'x-id': '7' }, body: { id: 7 } },
    ]);
    const [upload] = add(randomFile('a.bin', LARGER_THAN_BUFFERS));
    const replying = post({ method: 'PUT', headers: new page.Headers({ 'x-own': 'yes' }) });
    await eventually(() => expect(upload.progress.percent).to.be.within(0.1, 99));
    await endpoint.release();
    const response = await replying;

    expect(response).to.be.instanceOf(page.Response);
    expect(response.clone()).to.include({
      ok: true,
      status: 201,
      redirected: false,
      url: location.origin + endpoint.url,
    });
    expect([await response.json(), response.headers.get('x-id')]).to.deep.equal([{ id: 7 }, '7']);
    expect((await endpoint.arrivals())[0]).to.nested.include({ method: 'PUT', 'headers.x-own': 'yes' });
    await untilStates(element, 'done');
    expect(find('[type=file]').files).to.have.length(0);
  });

  for (const [body, send] of Object.entries({
    'the file alone': ({ post, find }) => post({ body: find('[type=file]').files[0] }),
    'a Request': ({ element, page, endpoint, find }) =>
      element.fetch(new page.Request(endpoint.url, { method: 'POST', body: new page.FormData(find('form')) })),
    'settings that XHR lacks': ({ post }) => post({ redirect: 'error', credentials: 'omit' }),
  })) {
    // WebKit cannot read the files of a Request, which therefore goes by plain fetch.
    (body === 'a Request' && engine === 'webkit' ? it.skip : it)(`takes ${body}`, async () => {
      const opened = await openOwn([{ status: 204, body: '' }]);
      opened.add(randomFile());
      expect((await send(opened)).status).to.equal(204);
      await untilStates(opened.element, 'done');
      expect((await opened.endpoint.arrivals()).map(({ file }) => file.size)).to.deep.equal([1000]);
    });
  }

  it('is plain fetch for a request without a chosen file', async () => {
    const { element, endpoint, add } = await openOwn([{ body: 'plain' }]);
    add(randomFile());
    expect(await (await element.fetch(endpoint.url)).text()).to.equal('plain');
    await untilStates(element, 'queued');
  });

  it('knows of a redirect that leads back to the same URL', async () => {
    const { add, post } = await openOwn([{ status: 303, headers: { location: '#' } }, {}]);
    add(randomFile());
    expect((await post()).redirected).to.equal(true);
  });

  for (const [fault, step, outcome] of [
    ['a cut', { resetAtByte: 1 }, 'TypeError'],
    ['a 503', { status: 503 }, 503],
    ['a 422', { status: 422 }, 422],
  ]) {
    it(`is not retried after ${fault}, and the files can be sent again`, async () => {
      const { element, endpoint, add, post } = await openOwn([step, {}]);
      add(randomFile());
      expect(
        await post().then(
          ({ status }) => status,
          ({ name }) => name,
        ),
      ).to.equal(outcome);
      await sleep(50);
      expect(await endpoint.arrivals()).to.have.length(1);
      await post();
      await untilStates(element, 'done');
    });
  }

  for (const [who, stop] of Object.entries({
    'the person': ({ element }) => part(element, 'cancel').click(),
    'its signal': ({ aborter }) => aborter.abort(),
  })) {
    it(`rejects with an AbortError when ${who} stops it, and keeps the files`, async () => {
      const { page, element, endpoint, add, post, find } = await openOwn([{ hold: 100_000 }]);
      const aborter = new page.AbortController();
      add(randomFile('a.bin', LARGER_THAN_BUFFERS));
      const failure = post({ signal: aborter.signal }).catch(({ name }) => name);
      await endpoint.untilStates('held');
      stop({ element, aborter });
      expect(await failure).to.equal('AbortError');
      await untilStates(element, 'queued');
      expect(find('[type=file]').files).to.have.length(1);
    });
  }
});

for (const [library, before] of Object.entries(LIBRARIES)) {
  const isHtmx = library !== 'Turbo';
  async function open(steps, content) {
    const endpoint = await createEndpoint(steps);
    const attributes = isHtmx ? HTMX_FORM.replace('""', `"${endpoint.url}"`) : `action="${endpoint.url}"`;
    return { ...(await openForm([], { before, attributes, content })), endpoint };
  }

  describe(`a form that ${library} sends`, () => {
    it('shows progress, goes once for a double click, and can be cancelled and sent again', async () => {
      const { element, endpoint, add, save, find } = await open([{ hold: 100_000 }, { status: 204, body: '' }]);
      const [upload] = add(randomFile('a.bin', LARGER_THAN_BUFFERS));
      save();
      await eventually(() => expect(upload.progress.percent).to.be.within(0.1, 99));
      find('form').requestSubmit();
      element.cancel();
      await untilStates(element, 'queued');
      await endpoint.release();
      await endpoint.untilStates('aborted');
      await eventually(() => expect(find('[value=save]').disabled).to.equal(false));
      save();
      await untilStates(element, 'done');
      await endpoint.untilStates('aborted', 'answered');
    });

    it('keeps the files when the form comes back with a new error', async () => {
      const again = `<p class="error">No title</p>${formOf('', uploaderOf())}`;
      const { add, save, find, untilText } = await open([isHtmx ? fragment(again) : asPage(again, 422)]);
      add(randomFile());
      save();
      await untilText('No title');
      await eventually(() => expect(find('[type=file]').files).to.have.length(1));
    });

    if (!isHtmx) return;

    it('offers them when it comes back without one', async () => {
      const { add, save, find, untilText } = await open([fragment(`<p>Saved</p>${formOf('', uploaderOf())}`)]);
      add(randomFile());
      save();
      await untilText('Saved');
      await eventually(() => expect(parts(find('upload-progress'), 'restore')).to.have.length(1));
      expect(find('[type=file]').files).to.have.length(0);
    });

    it('keeps them through a request that only checks another field', async () => {
      const check = await createEndpoint([fragment('Title is free')]);
      const content = `<input name="title" hx-post="${check.url}" hx-encoding="multipart/form-data" hx-target="next output" hx-swap="innerHTML"><output></output>${uploaderOf()}`;
      const { page, element, add, find, untilText } = await open([], content);
      add(randomFile());
      find('[name=title]').value = 'Trip';
      find('[name=title]').dispatchEvent(new page.Event('change'));
      await untilText('Title is free');
      await untilStates(element, 'queued');
      expect([find('[type=file]').files.length, (await check.arrivals())[0].file.size]).to.deep.equal([1, 1000]);
    });
  });
}

describe('a request that a listener of Turbo’s pauses', () => {
  it('goes only when it is resumed, with the header that was added', async () => {
    const { page, endpoint, add, save } = await openForm([{ status: 204, body: '' }], { before: LIBRARIES.Turbo });
    page.addEventListener('turbo:before-fetch-request', async (event) => {
      event.preventDefault();
      await sleep(50);
      event.detail.fetchOptions.headers['x-token'] = 'late';
      event.detail.resume();
    });
    add(randomFile());
    save();
    await endpoint.untilStates('answered');
    expect((await endpoint.arrivals())[0].headers['x-token']).to.equal('late');
  });
});
