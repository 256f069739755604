import { expect } from 'chai';
import {
  clickInRow,
  createEndpoint,
  digestOf,
  eventually,
  LARGER_THAN_BUFFERS,
  part,
  parts,
  randomFile,
  sleep,
  textOf,
  untilStates,
} from '../../support/page/index.js';
import { asPage, formOf, openForm, uploaderOf } from '../../support/page/submit.js';

const withHeaders = (reply, headers) => ({ ...reply, headers: { ...reply.headers, ...headers } });
const STRICT = { 'content-security-policy': "script-src 'self'" };

/** Sends one file, and waits for the reply's text. */
async function sendOne(steps, text, setup, file = randomFile('a.bin')) {
  const opened = await openForm(steps, setup);
  opened.page.oldWindow = true;
  opened.add(file);
  opened.save();
  if (text) await opened.untilText(text);
  return opened;
}

/** Notes the downloads that the page starts, and keeps the browser from making them. */
function catchDownloads(page) {
  const downloads = [];
  page.HTMLAnchorElement.prototype.click = function () {
    downloads.push({ name: this.download, blob: page.fetch(this.href).then((response) => response.blob()) });
  };
  return downloads;
}

describe('a reply that is a page', () => {
  it('gets a new window, in UTF-8 and in its own mode, at the address that it came from', async () => {
    const { page, endpoint } = await sendOne([asPage('Grüße')], 'Grüße');
    const { characterSet, compatMode, documentElement } = page.document;
    expect([page.oldWindow, characterSet, compatMode, documentElement.lang, page.location.pathname]).to.deep.equal([
      undefined,
      'UTF-8',
      'CSS1Compat',
      'en',
      endpoint.url,
    ]);
  });

  it('is fetched once after a redirect, so that its one-time message is seen', async () => {
    const next = await createEndpoint([asPage('Saved once'), asPage('Seen again')]);
    const { page, untilText } = await sendOne([{ status: 303, headers: { location: next.url } }], 'Saved once');
    page.location.reload();
    await untilText('Seen again');
    await sleep(300);
    page.history.back();
    await eventually(() => expect(page.document.forms).to.have.length(1));
  });

  for (const [when, setup, headers, text] of [
    ['it has a policy of its own', {}, STRICT, 'Seen again'],
    ['the page cannot have a new document', { headers: STRICT }, {}, 'Seen again'],
    ['it has a policy, and show is written', { content: uploaderOf('f', 'after-submit="show"') }, STRICT, 'Saved once'],
    [
      'it is sandboxed, even if show is written',
      { content: uploaderOf('f', 'after-submit="show"') },
      { 'content-security-policy': 'sandbox' },
      'Seen again',
    ],
  ]) {
    it(`says "${text}" after a redirect when ${when}`, async () => {
      const next = await createEndpoint([withHeaders(asPage('Saved once'), headers), asPage('Seen again')]);
      const { page } = await sendOne([{ status: 303, headers: { location: next.url } }], text, setup);
      expect(page.location.pathname).to.equal(next.url);
    });
  }

  for (const [how, setup] of [
    ['as a new document', {}],
    ['swapped in', { headers: STRICT }],
  ]) {
    it(`runs no script that its own policy forbids, ${how}`, async () => {
      const code = await createEndpoint([{ headers: { 'content-type': 'text/javascript' }, body: 'window.ran = 1' }]);
      const body = `<script>window.ran = 1</script><script src="${code.url}"></script><noscript><style>p{display:none}</style></noscript><p>Shown`;
      const { page, find } = await sendOne(
        [withHeaders(asPage(body), { 'content-security-policy': "script-src 'none'" })],
        'Shown',
        setup,
      );
      await sleep(100);
      expect([page.ran, await code.arrivals(), find('p').checkVisibility()]).to.deep.equal([undefined, [], true]);
    });
  }

  it('is not shown in a frame that it forbids', async () => {
    const { element, page } = await sendOne([withHeaders(asPage('Shown'), { 'x-frame-options': 'DENY' })]);
    await untilStates(element, 'done');
    await sleep(200);
    expect(page.oldWindow).to.equal(true);
  });

  it('follows its Refresh header', async () => {
    const next = await createEndpoint([asPage('Onwards')]);
    await sendOne([withHeaders(asPage('Wait'), { refresh: `0; url=${next.url}` })], 'Onwards');
  });
});

describe('a reply that is no page', () => {
  const markup = '<!doctype html><script>top.escaped = 1</script>';

  for (const [what, headers, name] of [
    [
      'an attachment',
      { 'content-type': 'text/html', 'content-disposition': 'attachment; filename="a b.html"' },
      /^a b\.html$/,
    ],
    ['a sandboxed page', { 'content-type': 'text/html', 'content-security-policy': 'sandbox' }, /./],
    ['a drawing', { 'content-type': 'image/svg+xml' }, /./],
  ]) {
    it(`is saved, and never run, if it is ${what}`, async () => {
      const { page, element, add, save } = await openForm([{ headers, body: markup }]);
      const downloads = catchDownloads(page);
      add(randomFile());
      save();
      await eventually(() => expect(downloads).to.have.length(1));
      const blob = await downloads[0].blob;
      expect(downloads[0].name).to.match(name);
      expect([await blob.text(), blob.type, element.isConnected]).to.deep.equal([
        markup,
        'application/octet-stream',
        true,
      ]);
    });
  }

  it('is shown as text if it is labelled so', async () => {
    const { page } = await sendOne([{ headers: { 'content-type': 'text/plain' }, body: markup }], markup);
    expect([page.document.contentType, window.escaped]).to.deep.equal(['text/plain', undefined]);
  });
});

describe('when the form comes back', () => {
  const NOTICE = '<p class="alert-danger">Your trial ends in 3 days</p>';

  for (const [what, marks, before] of [
    ['errors marked only by a colour', '<p class="text-danger">No title</p>', ''],
    ['a red notice that was there before', NOTICE.replace('3', '2'), NOTICE],
    [
      'a mark that its styles hide',
      '<style>.invalid-feedback{display:none}</style><p class="invalid-feedback">No title</p>',
      '',
    ],
  ]) {
    it(`with ${what}, the files are offered, and go again only when asked`, async () => {
      const second = await createEndpoint([{ status: 204, body: '' }]);
      const file = randomFile('a.bin');
      const { find, save } = await sendOne(
        [asPage(`Again${marks}${formOf(second.url, uploaderOf())}`)],
        'Again',
        { before },
        file,
      );
      const restore = await eventually(() => part(find('upload-progress'), 'restore'));
      expect(textOf(part(find('upload-progress'), 'note'))).to.include('a.bin');
      expect(new FormData(find('form')).get('photos').size).to.equal(0);
      restore.click();
      save();
      await second.untilStates('answered');
      const [withFile] = await second.arrivals();
      expect(withFile.file).to.include(await digestOf(file));
      expect(parts(find('upload-progress'), 'restore')).to.deep.equal([]);
    });
  }

  it('only the form that was sent gets its files, prepared once, and no change fires', async () => {
    const forms = (action) => formOf('/other', uploaderOf()) + formOf(action, uploaderOf(), 'id="mine"');
    const hooks = `<script type="module">window.changes = 0; addEventListener('change', () => changes++);
      for (const one of document.querySelectorAll('upload-progress')) one.transform = (file) => new Blob([file, '!'])</script>`;
    const { page, find, untilText } = await openForm([asPage(`Again${forms('')}${hooks}`, 422)], {
      attributes: 'id="mine"',
      before: hooks,
    });
    find('upload-progress').addFiles([new page.File(['a'], 'a.txt')])[0].fields = { caption: 'At sea' };
    find('[value=save]').click();
    await untilText('Again');
    await eventually(() => expect(find('#mine input').files).to.have.length(1));
    const data = new page.FormData(find('#mine'));
    expect([await data.get('photos').text(), data.get('caption')]).to.deep.equal(['a!', 'At sea']);
    expect([find('input').files.length, page.changes]).to.deep.equal([0, 0]);
  });
});

describe('a page with several forms that differ only in a hidden field', () => {
  const thread = (...parents) =>
    parents
      .map((parent) => formOf('', `<input type="hidden" name="parent" value="${parent}">${uploaderOf()}`))
      .join('');

  for (const [parents, expected] of [
    [[9, 1, 2, 3], ['2']],
    [[2], ['2']],
    [[1, 3], []],
  ]) {
    it(`gives a refused file to its own form only, among ${parents}`, async () => {
      const endpoint = await createEndpoint([asPage(`Again${thread(...parents)}`, 422)]);
      const before = thread(1, 2, 3).replaceAll('action=""', `action="${endpoint.url}"`);
      const { page, adopt, untilText } = await openForm([], { before, content: '' });
      page.document.forms[1].querySelector('upload-progress').addFiles([adopt(randomFile())]);
      page.document.forms[1].requestSubmit();
      await untilText('Again');
      const filled = () =>
        [...page.document.forms].filter(({ photos }) => photos.files.length).map(({ parent }) => parent.value);
      await sleep(300);
      await eventually(() => expect(filled()).to.deep.equal(expected));
    });
  }
});

describe('with a guard against double clicks', () => {
  const attributes = `onsubmit="if (window.sent) return false; window.sent = true; setTimeout(() => this.do.disabled = true)"`;

  for (const [fault, step, interrupt] of [
    ['a cancel', { hold: 100_000 }, (element) => element.cancel()],
    ['a 502', { status: 502, hold: 100_000 }, () => {}],
  ]) {
    it(`the form can be sent again after ${fault}, as it is now`, async () => {
      const { element, endpoint, find, add, save, untilText } = await openForm([step, asPage('Thanks')], {
        attributes,
      });
      add(randomFile('a.bin', LARGER_THAN_BUFFERS));
      save();
      await endpoint.untilStates('held');
      interrupt(element);
      await endpoint.release();
      const resend = await eventually(() => part(element, 'resend'));
      expect(find('[value=save]').disabled).to.equal(false);
      find('[name=title]').value = 'Later';
      resend.click();
      resend.click();
      await untilText('Thanks');
      expect((await endpoint.arrivals()).slice(1).map(({ fields }) => fields)).to.deep.equal([
        { title: 'Later', do: 'save' },
      ]);
    });
  }

  it('Retry sends the form', async () => {
    const { element, untilText } = await sendOne([{ status: 502 }, asPage('Thanks')], undefined, { attributes });
    await eventually(() => part(element, 'resend'));
    await clickInRow(element, 'retry');
    await untilText('Thanks');
  });
});
