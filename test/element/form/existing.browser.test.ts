import { expect } from 'chai';
import { mountForm } from '../../support/page/form.js';
import {
  clickInRow,
  afterTest,
  createEndpoint,
  drop,
  eventually,
  mount,
  part,
  parts,
  randomFile,
  recordEvents,
  sleep,
  textOf,
  untilStates,
} from '../../support/page/index.js';

const EXISTING = [
  { name: '<b>a</b>.pdf', value: 'a/1', size: 1000, url: '/files/a' },
  { name: 'b.jpg', value: 2, url: ' java\nscript:alert(1)', thumbnail: '/demo/icon.svg' },
];

const mountEditForm = (attributes = 'multiple', existing = JSON.stringify(EXISTING)) =>
  mountForm(
    `<upload-progress name="f" removed-name="gone" endpoint="/upload" value-from="name" existing='${existing}' ${attributes}></upload-progress>
     <button formnovalidate>Save</button>`,
  );

describe('existing files', () => {
  it('are done rows with a value, a link and a thumbnail, outside the totals', async () => {
    const { element, entries } = await mountEditForm('multiple required max-files="3"');
    expect(element.uploads.map(({ state, existing }) => `${state} ${existing}`)).to.deep.equal([
      'done true',
      'done true',
    ]);
    expect([entries(), element.checkValidity(), element.progress.total]).to.deep.equal([['f=a/1', 'f=2'], true, 0]);
    expect(parts(element, 'link').map((link) => [link.getAttribute('href'), textOf(link)])).to.deep.equal([
      ['/files/a', '<b>a</b>.pdf'],
    ]);
    expect(element.shadowRoot.querySelector('img').src).to.include('/demo/icon.svg');
    expect(part(element, 'summary').hidden).to.equal(true);

    expect(element.addFiles([randomFile('c.bin', 7), randomFile()])).to.have.length(1);
    await eventually(() => expect(entries()).to.deep.equal(['f=a/1', 'f=2', 'f=c.bin']));
    expect(element.progress.total).to.equal(7);
    element.clear();
    expect(entries()).to.deep.equal(['f=a/1', 'f=2']);
  });

  it('are named when removed, stay so when given again, and come back on reset', async () => {
    const { element, entries, form } = await mountEditForm();
    await clickInRow(element, 'remove');
    element.existing = structuredClone(EXISTING);
    await element.updateComplete;
    expect(entries()).to.deep.equal(['f=2', 'gone=a/1']);
    form.reset();
    expect(entries()).to.deep.equal(['f=a/1', 'f=2']);
  });

  it('give way to a new file in a field that takes one', async () => {
    const { element, entries } = await mountEditForm('', JSON.stringify(EXISTING.slice(1)));
    drop(element, [randomFile('new.bin')]);
    await eventually(() => expect(entries()).to.deep.equal(['f=new.bin', 'gone=2']));
  });

  it('come back when the file that replaced them is cancelled, and give way again to its retry', async () => {
    const { element, entries } = await mountEditForm('manual', JSON.stringify(EXISTING.slice(1)));
    drop(element, [randomFile('new.bin')]);
    await eventually(() => expect(entries()).to.deep.equal(['gone=2']));
    const [upload] = element.uploads;
    upload.cancel();
    expect(entries()).to.deep.equal(['f=2']);
    upload.retry();
    element.start();
    await eventually(() => expect(entries()).to.deep.equal(['f=new.bin', 'gone=2']));
    upload.remove();
    expect(entries()).to.deep.equal(['gone=2']);
  });

  it('come back when the last of their failed replacements is removed', async () => {
    const { element, entries, form } = await mountEditForm('variant="avatar"', JSON.stringify(EXISTING.slice(1)));
    element.validate = () => false;
    for (const name of ['first.bin', 'second.bin']) {
      element.addFiles([randomFile(name)]);
      await untilStates(element, 'failed');
    }
    element.uploads[0].remove();
    expect(entries()).to.deep.equal(['f=2']);
    element.addFiles([randomFile()]);
    form.reset();
    expect(entries()).to.deep.equal(['f=2']);
  });

  it('lose only one of their number to a double click', async () => {
    const { element, entries } = await mountEditForm();
    for (const detail of [1, 2]) {
      part(element, 'button remove').dispatchEvent(new MouseEvent('click', { detail }));
      await element.updateComplete;
    }
    expect(entries()).to.deep.equal(['f=2', 'gone=a/1']);
  });

  it('are in a submit that comes before they are shown', async () => {
    const { form, submits } = await mountForm('');
    form.innerHTML = `<upload-progress name="f" existing='[{"name":"a","value":12345678901234567890}]'></upload-progress>`;
    form.requestSubmit();
    await eventually(() => expect(submits).to.deep.equal([['f=12345678901234567890']]));
  });

  for (const [json, cause] of [
    ['[{"name":', /JSON/],
    ['{}', /a list/],
    ['[{"name":"a"}]', /entry 1 has no "value"/],
  ]) {
    it(`block the form with the cause when they are ${json}`, async () => {
      const { element, find, submits } = await mountEditForm('', json);
      expect(textOf(part(element, 'error')))
        .to.include('"existing"')
        .and.match(cause);
      find('button').click();
      await sleep(20);
      expect(submits).to.deep.equal([]);
    });
  }
});

describe('delete-endpoint', () => {
  it('gets a DELETE when the person removes a finished file, and a failure keeps the row', async () => {
    const endpoint = await createEndpoint([
      { status: 403, body: { message: 'Not yours.' } },
      { status: 204, body: '' },
    ]);
    const element = await mount({
      existing: JSON.stringify(EXISTING),
      'delete-endpoint': `${endpoint.url}?id={value}`,
    });
    await clickInRow(element, 'remove');
    await eventually(() => expect(textOf(part(element, 'error'))).to.equal('It could not be deleted. Not yours.'));
    await untilStates(element, 'done', 'done');
    await Promise.all([element.uploads[0].delete(), element.uploads[0].delete()]);
    await untilStates(element, 'done');
    expect((await endpoint.arrivals()).map(({ method, query }) => `${method} ${query.id}`)).to.deep.equal(
      Array(2).fill('DELETE a/1'),
    );
  });

  it('gets none on clear, reset or remove(), nor for an existing file in a form', async () => {
    const endpoint = await createEndpoint();
    const { element, form } = await mountEditForm(`multiple delete-endpoint="${endpoint.url}?id={value}"`);
    await clickInRow(element, 'remove');
    for (const takeAway of [() => element.clear(), () => form.reset(), (upload) => upload.remove()]) {
      const [upload] = element.addFiles([randomFile()]);
      await upload.finished;
      takeAway(upload);
    }
    await element.addFiles([randomFile('last.bin')])[0].finished;
    await eventually(() => expect(parts(element, 'item done')).to.have.length(3));
    await clickInRow(element, 'remove', 2);
    await eventually(async () =>
      expect((await endpoint.arrivals()).map(({ query }) => query.id)).to.deep.equal(['last.bin']),
    );
  });

  it('gives the form no value while the server has yet to answer, and again if it refuses', async () => {
    const endpoint = await createEndpoint([{ status: 403, delayMs: 50 }]);
    const { element, entries } = await mountEditForm(`multiple delete-endpoint="${endpoint.url}?id={value}"`);
    const deletion = element.uploads[0].delete().catch(() => {});
    expect(entries()).to.deep.equal(['f=2']);
    await element.updateComplete;
    expect(part(element, 'item').getAttribute('aria-busy')).to.equal('true');
    await deletion;
    expect(entries()).to.deep.equal(['f=a/1', 'f=2']);
  });

  it('may be a function that deletes by itself', async () => {
    const deleted = [];
    const element = await mount({ existing: JSON.stringify(EXISTING) });
    element.deleteEndpoint = async ({ name }) => void deleted.push(name);
    await element.uploads[1].delete();
    expect([deleted, element.uploads.length]).to.deep.equal([['b.jpg'], 1]);
  });
});

describe('more rules', () => {
  it('no-duplicates refuses the same file, and takes another of its name and size', async () => {
    const element = await mount({ endpoint: '/upload', manual: '', 'no-duplicates': '' });
    const events = recordEvents(element);
    const file = randomFile();
    element.addFiles([file, file, new File([file], file.name), randomFile()]);
    await events.until('upload-reject', 2);
    await untilStates(element, 'queued', 'queued');
    expect(events.details('upload-reject').map(({ error }) => error.code)).to.deep.equal(['duplicate', 'duplicate']);
  });

  it('max-total-size counts existing files, and what transform makes', async () => {
    const { element } = await mountEditForm('multiple max-total-size="3 kB"');
    expect(element.addFiles([randomFile('a', 1500), randomFile('b', 1500), randomFile('c', 400)])).to.have.length(2);
    await eventually(() => expect(textOf(part(element, 'rejections'))).to.include('Too large in total'));
    await untilStates(element, 'done', 'done', 'done', 'done');
    Object.assign(element, { concurrency: 1, transform: (file) => file.slice(0, 60) });
    element.addFiles([randomFile('d', 9000), randomFile('e', 9000)]);
    await untilStates(element, 'done', 'done', 'done', 'done', 'done', 'failed');
  });

  it('min-files keeps the form from being sent', async () => {
    const { element } = await mountEditForm('multiple min-files="3"');
    expect(element.validationMessage).to.equal('Please add more files. The minimum is 3.');
    element.addFiles([randomFile()]);
    expect(element.checkValidity()).to.equal(true);
  });
});

describe('a caption', () => {
  it('is sent with its file, by the recipe in the docs', async () => {
    const page = await (await fetch('/docs/forms.md')).text();
    const code = /## A caption for each file.*?```js\n(.*?)```/s.exec(page)[1];
    const endpoint = await createEndpoint();
    const element = await mount({ endpoint: endpoint.url, manual: '' });
    const { html } = await import('lit');
    new Function('html', code.replace(/^import .*/gm, ''))(html);
    element.addFiles([randomFile()]);
    const input = await eventually(() =>
      Object.assign(part(element, 'item').querySelector('input'), { value: 'At sea' }),
    );
    input.dispatchEvent(new Event('input'));
    element.start();
    await endpoint.untilStates('answered');
    expect((await endpoint.arrivals())[0].fields).to.deep.equal({ caption: 'At sea' });
  });
});

describe('a required edit form that is submitted before its stored files are listed', () => {
  it('waits for them, and is sent with them', async () => {
    const form = document.body.appendChild(document.createElement('form'));
    afterTest(() => form.remove());
    const sent = [];
    form.onsubmit = (event) => void (event.preventDefault(), sent.push(new FormData(form).get('doc')));
    form.innerHTML = `<upload-progress name="doc" required existing='[{"name":"a","value":"1"}]'></upload-progress>`;
    form.firstChild.performUpdate();
    form.requestSubmit();
    await eventually(() => expect(sent).to.deep.equal(['1']));
  });
});
