import { expect } from 'chai';
import { click, mountForm, mountMarkup } from '../../support/page/form.js';
import {
  createEndpoint,
  createUploadServer,
  digestOf,
  drop,
  eventually,
  part,
  pick,
  randomFile,
  randomFiles,
  untilStates,
} from '../../support/page/index.js';

const uploader = (attributes: string, content = '', endpoint = '/upload') =>
  `<upload-progress name="f" endpoint="${endpoint}" ${attributes}>${content}</upload-progress>`;

describe('the values in a form', () => {
  it('follow the order of the list, not that of finishing, and leave with their file', async () => {
    const slow = await createEndpoint([{ hold: 'reply', body: { data: { files: [{ id: 'slow' }] } } }]);
    const quick = await createEndpoint([{ body: { data: { files: [{ id: 0 }] } } }]);
    const { element, entries } = await mountForm(
      `<input name="a" value="1">${uploader('value-from="data.files[0].id"')}<input name="z" value="2">`,
    );
    element.endpoint = ({ name }) => (name === '1.bin' ? slow.url : quick.url);
    const [first, second] = element.addFiles(randomFiles(2));
    await second.finished;
    expect(entries()).to.deep.equal(['a=1', 'f=0', 'z=2']);

    await slow.release();
    await first.finished;
    expect(entries()).to.deep.equal(['a=1', 'f=slow', 'f=0', 'z=2']);
    second.remove();
    expect(entries()).to.deep.equal(['a=1', 'f=slow', 'z=2']);
  });

  it("are the reply's text without value-from, and are there when upload-success fires", async () => {
    const { url } = await createEndpoint([{ body: 'token-7\n' }]);
    const { element, entries } = await mountForm(uploader('', '', url));
    const seen = new Promise((resolve) => element.addEventListener('upload-success', () => resolve(entries())));
    element.addFiles([randomFile()]);

    expect(await seen).to.deep.equal(['f=token-7']);
  });

  it('keep every digit of a 64-bit id', async () => {
    const body = '{"note":"a \\"1\\"","id":9007199254740993}';
    const { url } = await createEndpoint([{ body, headers: { 'content-type': 'application/json' } }]);
    const { element, entries } = await mountForm(uploader('value-from="id"', '', url));
    await element.addFiles([randomFile()])[0].finished;

    expect(entries()).to.deep.equal(['f=9007199254740993']);
  });

  const references = { tus: /^http:.+\/tus\/\w+$/, s3: /^[\da-f-]{36}\/sample\.bin$/ };
  for (const [protocol, shape] of Object.entries(references)) {
    it(`name the stored file as ${protocol} does`, async () => {
      const server = await createUploadServer();
      const { element, form } = await mountForm(uploader(`protocol="${protocol}"`, '', `${server.origin}/${protocol}`));
      const file = randomFile();
      await element.addFiles([file])[0].finished;

      const reference = new FormData(form).get('f');
      expect(reference).to.match(shape);
      expect(await server.stored({ response: { reference } })).to.deep.equal(await digestOf(file));
    });
  }

  it('follow a change of name and value-from', async () => {
    const { element, entries } = await mountForm(uploader('value-from="name"'));
    await element.addFiles([randomFile('a.bin', 12)])[0].finished;
    Object.assign(element, { name: 'sizes', valueFrom: 'size' });
    await element.updateComplete;

    expect(entries()).to.deep.equal(['sizes=12']);
  });

  it('go to the form that the form attribute names', async () => {
    const { element, find } = await mountMarkup(`<form id="far"></form>${uploader('form="far" value-from="name"')}`);
    await element.addFiles([randomFile('a.bin')])[0].finished;

    expect(element.form).to.equal(find('form'));
    expect(new FormData(element.form).getAll('f')).to.deep.equal(['a.bin']);
  });

  it('include what a shared queue finished while the element was off the page', async () => {
    const { element, form, entries } = await mountForm(uploader('queue="away" value-from="name"'));
    const [upload] = element.addFiles([randomFile('a.bin')]);
    element.remove();
    await upload.finished;
    form.append(element);

    expect(entries()).to.deep.equal(['f=a.bin']);
  });

  it('are one for an element that takes one file: a new file replaces the old, and a refused one does not', async () => {
    const { element, entries } = await mountForm(uploader('value-from="name" accept=".txt"'));
    await pick(part(element, 'browse'), { 'old.txt': 'old' });
    await untilStates(element, 'done');
    drop(element, [randomFile('wrong.bin')]);
    expect(entries()).to.deep.equal(['f=old.txt']);

    drop(element, [randomFile('new.txt')]);
    expect(entries()).to.deep.equal([]);
    await untilStates(element, 'done');
    expect(entries()).to.deep.equal(['f=new.txt']);
  });
});

describe('the wrapped input', () => {
  const input = '<input type="file" name="photos" required>';

  it('adds nothing, and its required asks for an upload instead of blocking for good', async () => {
    const { element, form, submits } = await mountForm(uploader('value-from="name"', input));
    form.requestSubmit();
    expect([submits, element.validity.valueMissing]).to.deep.equal([[], true]);

    await pick(part(element, 'browse'), { 'a.txt': 'text' });
    await untilStates(element, 'done');
    form.requestSubmit();
    expect(submits).to.deep.equal([['f=a.txt']]);
  });

  it('is a plain file input on a page without the script', async () => {
    const endpoint = await createEndpoint([{ body: 'thanks' }]);
    const frame = (await mountMarkup('<iframe></iframe>')).find<HTMLIFrameElement>('iframe');
    frame.srcdoc = `<form method="post" enctype="multipart/form-data" action="${endpoint.url}">${uploader('', input)}</form>`;
    const plain = await eventually(() => frame.contentDocument.querySelector('form').elements.photos);
    expect([plain.checkVisibility(), plain.form.checkValidity()]).to.deep.equal([true, false]);

    const file = randomFile('plain.bin');
    const chosen = new DataTransfer();
    chosen.items.add(file);
    plain.files = chosen.files;
    plain.form.requestSubmit();
    await endpoint.untilStates('answered');
    expect((await endpoint.arrivals())[0].file).to.include({ field: 'photos', ...(await digestOf(file)) });
  });

  it('hands over the files that were picked before the script came', async () => {
    const template = document.createElement('template');
    template.innerHTML = uploader('value-from="name"', input);
    const chosen = new DataTransfer();
    chosen.items.add(randomFile('early.bin'));
    template.content.querySelector('input').files = chosen.files;
    const { form, entries } = await mountForm('');
    form.append(template.content);

    await eventually(() => expect(entries()).to.deep.equal(['f=early.bin']));
  });
});

describe('as a form control', () => {
  it('with required, is invalid until a file joins, and again once that is cancelled', async () => {
    const { element, form } = await mountForm(uploader('required manual'));
    expect([form.reportValidity(), element.validationMessage]).to.deep.equal([false, 'Please add a file.']);
    expect(element.shadowRoot.activeElement).to.equal(part(element, 'browse'));

    const [upload] = element.addFiles([randomFile()]);
    expect(form.checkValidity()).to.equal(true);
    upload.cancel();
    expect(element.matches(':invalid')).to.equal(true);
  });

  it('with required, stays invalid when upload-add refuses the file', async () => {
    const { element } = await mountForm(uploader('required'));
    element.addEventListener('upload-add', (event) => event.preventDefault());
    element.addFiles([randomFile()]);
    await element.updateComplete;

    expect(element.validity.valueMissing).to.equal(true);
  });

  for (const selector of ['upload-progress', 'fieldset', 'input']) {
    it(`takes no files, adds no value and blocks nothing while its ${selector} is disabled`, async () => {
      const { element, form, find, entries } = await mountForm(
        `<fieldset>${uploader('required multiple value-from="name"', '<input type="file">')}</fieldset>`,
      );
      const disable = async (disabled: boolean) => {
        find(selector).disabled = disabled;
        await eventually(() => expect(part(element, 'browse').disabled).to.equal(disabled));
      };
      await disable(true);
      drop(element, [randomFile()]);
      expect([element.uploads.length, form.checkValidity()]).to.deep.equal([0, true]);

      await disable(false);
      expect(form.checkValidity()).to.equal(false);
      drop(element, [randomFile('a.bin')]);
      await untilStates(element, 'done');
      await disable(true);
      expect(entries()).to.deep.equal([]);
      await disable(false);
      expect(entries()).to.deep.equal(['f=a.bin']);
    });
  }

  it('on reset, empties its list and stops what is running', async () => {
    const endpoint = await createEndpoint([{ body: 'kept' }, { hold: 'reply' }]);
    const { element, form, entries } = await mountForm(uploader('required concurrency="1"', '', endpoint.url));
    const [, running] = element.addFiles(randomFiles(2));
    await endpoint.untilStates('answered', 'held');
    form.reset();

    expect([element.uploads, entries(), running.state]).to.deep.equal([[], [], 'cancelled']);
    expect(element.validity.valueMissing).to.equal(true);
  });

  const labelled = {
    'that names it': `<label for="u"><span>Photos</span></label>${uploader('id="u"')}`,
    'around it': `<label><span>Photos</span>${uploader('', '<input type="file">')}</label>`,
  };
  for (const [where, markup] of Object.entries(labelled)) {
    it(`opens one picker for a click on a label ${where}, and one for its own button`, async () => {
      const { element, find } = await mountForm(markup);
      expect([...element.labels]).to.deep.equal([find('label')]);
      await pick(find('span'), { 'a.txt': 'text' });
      await untilStates(element, 'done');

      let opened = 0;
      element.addEventListener('click', (event) => {
        if (!(event.composedPath()[0] instanceof HTMLInputElement)) return;
        opened++;
        event.preventDefault();
      });
      for (const target of [find('span'), part(element, 'browse'), part(element, 'name')]) await click(target);
      expect(opened).to.equal(2);
    });
  }
});
