import { expect } from 'chai';
import { openPage } from '../../support/page/frames.js';
import {
  createEndpoint,
  eventually,
  LARGER_THAN_BUFFERS,
  part,
  randomFile,
  sleep,
  textOf,
  untilStates,
} from '../../support/page/index.js';
import { asPage, formOf, openForm, uploaderOf } from '../../support/page/submit.js';

const FIELDS = `<input name="title" value="Grüße"><textarea name="a&quot;b">one\ntwo</textarea>
  <input type="checkbox" name="off"><input type="hidden" name="_charset_"><input name="action" value="shadowed">`;

describe('protocol="submit"', () => {
  it('sends what a native submit does', async () => {
    const endpoint = await createEndpoint([{ status: 204, body: '', keepBody: true }]);
    const files = [new File(['one\n'], 'a "b".txt', { type: 'text/plain' }), new File([], 'é')];
    for (const wrap of [(name) => `<input type="file" name="${name}" multiple>`, uploaderOf]) {
      const content = `${FIELDS}${wrap('photos')}<input name="middle">${wrap('none')}<input type="file" name="plain">${wrap('last')}
        <button name="do" value="other" formaction="${endpoint.url}?other" formmethod="post">Other</button>`;
      const { page, adopt, upgrade } = await openPage(formOf('/wrong', content, 'method="get"'));
      const form = page.document.forms[0];
      form.addEventListener('formdata', ({ formData }) => formData.append('added', 'later'));
      for (const name of ['photos', 'last']) {
        const transfer = new page.DataTransfer();
        for (const file of files) transfer.items.add(adopt(file));
        form.querySelector(`input[name=${name}]`).files = transfer.files;
      }
      await upgrade();
      await Promise.all([...form.querySelectorAll('upload-progress')].map((one) => one.updateComplete));
      const count = (await endpoint.arrivals()).length;
      form.querySelector('[value=other]').click();
      await endpoint.untilStates(...Array(count + 1).fill('answered'));
      if (wrap === uploaderOf) await untilStates(form.querySelector('upload-progress'), 'done', 'done');
    }

    const [native, ours] = (await endpoint.arrivals()).map(({ method, query, headers, body }) => ({
      method,
      query,
      body: body.replaceAll(headers['content-type'].split('boundary=')[1], 'boundary'),
      accept: headers.accept.split(',')[0],
      own: Object.keys(headers).filter((name) => name.startsWith('x-')),
    }));
    expect(native.body).to.include('name="added"').and.include('filename=""');
    expect(ours).to.deep.equal(native);
  });

  it('lets validation and the page’s listeners go first, once, and sends one request for a double click', async () => {
    const { endpoint, element, find, add, save, page } = await openForm([{ hold: 'reply' }]);
    let heard = 0;
    page.addEventListener('submit', (event) => ++heard === 1 && event.preventDefault());
    add(randomFile());
    find('input').required = true;
    save();
    find('input').value = 'Trip';
    save();
    await sleep(20);
    await untilStates(element, 'queued');
    save();
    save();
    await endpoint.untilStates('held');
    save();
    await endpoint.release();
    await untilStates(element, 'done');
    await sleep(50);
    expect([heard, (await endpoint.arrivals()).length]).to.deep.equal([2, 1]);
  });

  it('shows each file’s own progress, and keeps the files on Cancel', async () => {
    const { endpoint, element, add, save } = await openForm([{ hold: 100_000 }]);
    const [first, large, last] = add(randomFile(), randomFile('b.bin', LARGER_THAN_BUFFERS), randomFile('c.bin'));
    save();
    await eventually(() => expect(large.progress.loaded).to.be.above(0));
    expect([first.progress.percent, last.progress.percent]).to.deep.equal([99, 0]);
    element.cancel();
    await untilStates(element, 'queued', 'queued', 'queued');
    await endpoint.release();
    await endpoint.untilStates('aborted');
  });

  for (const [fault, step, attributes] of [
    ['a cut', { resetAtByte: 1 }],
    ['a timeout', { hold: 'reply' }, 'response-timeout="0.2"'],
    ['a gateway’s error page', asPage('Bad gateway', 502)],
  ]) {
    it(`does not post again after ${fault}, and keeps all that was entered`, async () => {
      const content = `<input name="title">${uploaderOf('photos', `retry-delay="0" ${attributes}`)}`;
      const { endpoint, element, find, add, save } = await openForm([step, {}], { content });
      find('input').value = 'Trip';
      add(randomFile());
      save();
      await eventually(() => expect(textOf(part(element, 'error'))).to.include('may have arrived'));
      await sleep(100);
      expect(await endpoint.arrivals()).to.have.length(1);

      save();
      await untilStates(element, 'done');
      expect((await endpoint.arrivals())[1]).to.deep.nested.include({
        fields: { title: 'Trip', do: 'save' },
        'file.size': 1000,
      });
    });
  }

  it('sends what transform made', async () => {
    const { endpoint, element, add, save, page } = await openForm([{}]);
    element.transform = async () => (await sleep(50), new page.Blob(['small']));
    add(randomFile());
    save();
    await untilStates(element, 'done');
    expect((await endpoint.arrivals()).map(({ file }) => file.size)).to.deep.equal([5]);
  });

  for (const [when, attributes, files] of [
    ['there are no files', '', []],
    ['it has another target', 'target="other"'],
    ['it is a GET', 'method="get"'],
    ['its encoding is not UTF-8', 'accept-charset="iso-8859-1"'],
  ]) {
    it(`leaves the form to the browser when ${when}`, async () => {
      const { endpoint, add, save } = await openForm([{ status: 204, body: '' }], {
        attributes,
        before: '<iframe name="other"></iframe>',
      });
      add(...(files ?? [randomFile()]));
      save();
      await endpoint.untilStates('answered');
      const [{ headers, file, query }] = await endpoint.arrivals();
      expect(headers['sec-fetch-mode']).to.equal('navigate');
      if (!files) expect(file.name ?? query.photos).to.equal('sample.bin');
    });
  }
});
