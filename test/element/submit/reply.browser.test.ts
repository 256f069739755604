import { expect } from 'chai';
import { createEndpoint, eventually, part, randomFile, sleep, untilStates } from '../../support/page/index.js';
import { looksOf, quarters } from '../../support/page/pictures.js';
import { asPage, formOf, openForm, uploaderOf } from '../../support/page/submit.js';

const TURBO = '<script src="/node_modules/@hotwired/turbo/dist/turbo.es2017-umd.js"></script>';
const HTMX = '<script src="/node_modules/htmx.org/dist/htmx.js"></script>';

/** Sends a form that redirects to a page with a one-time message. */
async function sendAndRedirect(setup) {
  const next = await createEndpoint([asPage('Saved once'), asPage('Seen again')]);
  const opened = await openForm([{ status: 303, headers: { location: next.url } }], setup);
  opened.start = opened.page.location.pathname;
  opened.add(randomFile());
  opened.save();
  return { ...opened, next };
}

const formWithErrors = (status, action = '') =>
  asPage(`<p class="error">No title</p>${formOf(action, uploaderOf())}`, status);

describe('after a form is sent', () => {
  it('goes to where a redirect led with after-submit="visit"', async () => {
    const { page, next, untilText } = await sendAndRedirect({ content: uploaderOf('photos', 'after-submit="visit"') });
    await untilText('Seen again');
    expect(page.location.pathname).to.equal(next.url);
  });

  it('shows the reply that is here with after-submit="show", and Back gives the form', async () => {
    const { page, next, untilText, start } = await sendAndRedirect({
      content: uploaderOf('photos', 'after-submit="show"'),
    });
    await untilText('Saved once');
    expect([page.location.pathname, page.document.title]).to.deep.equal([next.url, 'Reply']);
    page.history.back();
    await untilText('Save');
    await eventually(() => expect([page.location.pathname, page.document.forms.length]).to.deep.equal([start, 1]));
  });

  for (const [how, setup] of [
    ['after-submit="stay"', { content: uploaderOf('photos', 'after-submit="stay"') }],
    [
      'a listener that cancels',
      { before: '<script>addEventListener("upload-submitted", (event) => event.preventDefault())</script>' },
    ],
  ]) {
    it(`stays with ${how}`, async () => {
      const { element, next } = await sendAndRedirect(setup);
      await untilStates(element, 'done');
      await sleep(100);
      expect([element.isConnected, (await next.arrivals()).length]).to.deep.equal([true, 1]);
    });
  }

  for (const status of [200, 422]) {
    it(`shows a form with errors that comes as a ${status}, with the files still chosen`, async () => {
      const second = await createEndpoint();
      const { element, add, save, find, untilText } = await openForm([formWithErrors(status, second.url)]);
      const [upload] = add(randomFile('kept.bin'));
      save();
      await untilText('No title');
      await eventually(() =>
        expect([...find('upload-progress').uploads].map(({ name }) => name)).to.deep.equal(['kept.bin']),
      );
      expect([element.isConnected, upload.state]).to.deep.equal([false, 'queued']);
      save();
      await untilStates(find('upload-progress'), 'done');
      expect((await second.arrivals())[0].file).to.include({ name: 'kept.bin', size: 1000 });
    });
  }

  const existingOf = (...values) => `existing='${JSON.stringify(values.map((value) => ({ name: value, value })))}'`;
  const entriesOf = (page) =>
    [...new page.FormData(page.document.forms[0])].map(([name, value]) => `${name}=${value.name ?? value}`);

  it('keeps what was removed and sorted in a form with errors, and lists what the server has added', async () => {
    const uploader = (...values) =>
      uploaderOf('photos', `${existingOf(...values)} removed-name="gone" sortable max-files="${values.length}"`);
    const { page, element, add, save, untilText } = await openForm(
      [asPage(`<p class="error">No title</p>${formOf('', uploader('a', 'b', 'c', 'd'))}`, 422)],
      { content: uploader('a', 'b', 'c') },
    );
    element.uploads[1].remove();
    add(randomFile('new.bin'))[0].move(0);
    save();
    await untilText('No title');
    await eventually(() =>
      expect(entriesOf(page)).to.deep.equal(['photos=new.bin', 'photos=a', 'photos=c', 'photos=d', 'gone=b']),
    );
  });

  it('keeps a replacement, and its crop, through a 502 and a form with errors', async () => {
    const content = uploaderOf('me', `variant="avatar" crop="1:1" ${existingOf('old')} removed-name="gone"`);
    const { page, element, add, save, find, untilText } = await openForm(
      [asPage('Bad gateway', 502), asPage(`<p class="error">No title</p>${formOf('', content)}`, 422)],
      { content },
    );
    const [upload] = add(await quarters('new.png'));
    (await eventually(() => part(element, 'apply'))).click();
    await eventually(() => expect(upload.original).to.exist);
    save();
    await untilStates(element, 'failed');
    await sleep(0);
    save();
    await untilText('No title');
    await eventually(() => expect(find('upload-progress').uploads.at(-1).original).to.exist);
    expect(await looksOf(find('upload-progress').uploads[0].file)).to.include('200x200');
    expect(entriesOf(page)).to.deep.equal(['me=new.png', 'gone=old']);
  });

  it('gives the form back after an error page, with what was typed and picked', async () => {
    const { page, endpoint, add, save, find, untilText } = await openForm([asPage('Broken', 500), asPage('Thanks')], {
      before: '<title>New post</title>',
    });
    find('[name=title]').value = 'Typed';
    add(randomFile('kept.bin'));
    save();
    await untilText('Broken');
    page.history.back();
    await untilText('Save');
    await eventually(() => expect(find('upload-progress').uploads).to.have.length(1));
    expect([page.document.title, find('[name=title]').value]).to.deep.equal(['New post', 'Typed']);
    save();
    await untilText('Thanks');
    expect((await endpoint.arrivals()).map(({ file }) => file.name)).to.deep.equal(['kept.bin', 'kept.bin']);
    page.history.back();
    await untilText('Save');
  });

  it('runs a shown page’s scripts, and under a strict policy only those that the reply trusts', async () => {
    const reply = asPage(
      '<script nonce="new">const a = window.ran = 1</script><script>window.injected = 1</script>Shown',
    );
    reply.headers['content-security-policy'] = "script-src 'nonce-new'";
    const headers = { 'content-security-policy': "script-src 'self' 'nonce-old'" };
    const { page, add, save, untilText } = await openForm([reply], {
      headers,
      before: '<script nonce="old">const a = window.ran = 1</script>',
    });
    page.ran = 0;
    add(randomFile());
    save();
    await untilText('Shown');
    await eventually(() => expect([page.ran, page.injected]).to.deep.equal([1, undefined]));
  });

  it('leaves a reply that is not a page to upload-submitted', async () => {
    const { element, add, save } = await openForm([
      { status: 422, body: { errors: ['No title'] } },
      { body: { id: 7 } },
    ]);
    const bodies = [];
    element.addEventListener('upload-submitted', ({ detail }) => bodies.push(detail.response.text));
    const [upload] = add(randomFile());
    save();
    await eventually(() => expect([bodies.length, upload.error?.message]).to.deep.equal([1, 'No title']));
    await sleep(0);
    save();
    await eventually(() => expect(bodies).to.deep.equal(['{"errors":["No title"]}', '{"id":7}']));
  });
});

describe('beside Turbo', () => {
  it('lets Turbo send the form once, show the reply and go on', async () => {
    const { page, endpoint, next, untilText } = await sendAndRedirect({ before: TURBO });
    await untilText('Saved once');
    expect(page.location.pathname).to.equal(next.url);
    const ids = (await endpoint.arrivals()).map(({ headers }) => headers['x-turbo-request-id']);
    expect(ids.map((id) => page.Turbo.session.recentRequests.has(id))).to.deep.equal([true]);
    page.Turbo.visit(next.url);
    await untilText('Seen again');
  });

  it('keeps the files in a form with errors', async () => {
    const { add, save, find, untilText } = await openForm([formWithErrors(422)], { before: TURBO });
    add(randomFile());
    save();
    await untilText('No title');
    await eventually(() => expect(find('upload-progress').uploads).to.have.length(1));
  });
});

describe('beside htmx', () => {
  it('leaves a form of htmx’s to it, which sends the files once', async () => {
    const endpoint = await createEndpoint([asPage('Swapped')]);
    const {
      add,
      save,
      untilText,
      endpoint: action,
    } = await openForm([], { before: HTMX, attributes: `hx-post="${endpoint.url}" hx-encoding="multipart/form-data"` });
    add(randomFile());
    save();
    await untilText('Swapped');
    expect((await endpoint.arrivals()).map(({ file }) => file.size)).to.deep.equal([1000]);
    expect(await action.arrivals()).to.have.length(0);
  });

  it('shows a reply in which htmx goes on working', async () => {
    const more = await createEndpoint([{ body: 'Fetched' }]);
    const { add, save, find, untilText } = await openForm(
      [asPage(`${HTMX}<button hx-get="${more.url}">More</button>`)],
      { before: HTMX },
    );
    add(randomFile());
    save();
    await untilText('More');
    find('button').click();
    await untilText('Fetched');
    await more.untilStates('answered');
  });
});
