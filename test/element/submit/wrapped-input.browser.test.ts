import { sendKeys } from '@web/test-runner-commands';
import { expect } from 'chai';
import { engine } from '../../support/page/engines.js';
import { click, mountForm } from '../../support/page/form.js';
import {
  createEndpoint,
  drop,
  eventually,
  folderFile,
  LARGER_THAN_BUFFERS,
  part,
  pick,
  randomFile,
  randomFiles,
  sleep,
  untilStates,
} from '../../support/page/index.js';
import { openForm, uploaderOf } from '../../support/page/submit.js';

const namesIn = (input) => [...input.files].map(({ name }) => name);
const entriesOf = (form) => [...new FormData(form)].map(([name, value]) => `${name}=${value.name ?? value}`);

function fileList(...files) {
  const transfer = new DataTransfer();
  for (const file of files) transfer.items.add(file);
  return transfer.files;
}

async function mountField(attributes = '', inputAttributes = 'multiple') {
  const mounted = await mountForm(
    `<upload-progress protocol="submit" ${attributes}><input type="file" name="f" ${inputAttributes}></upload-progress>`,
  );
  const input = mounted.find('input');
  const heard = [];
  for (const type of ['input', 'change'])
    mounted.form.addEventListener(type, () => heard.push(`${type} ${namesIn(input)}`));
  const changes = () => heard.filter((line) => line.startsWith('change')).map((line) => line.slice('change '.length));
  return { ...mounted, input, heard, changes };
}

/** A `transform` that waits until it is let through. */
function gatedTransform(element) {
  const { promise, resolve } = Promise.withResolvers();
  element.transform = async ({ name }) => (await promise, new File(['small'], `small-${name}`));
  return resolve;
}

describe('the wrapped input, under protocol="submit"', () => {
  it('stays in its form, holds the files in the order shown, and tells of each change once', async () => {
    const { element, form, input, heard } = await mountField();
    await pick(part(element, 'browse'), { 'a.txt': 'a' });
    await untilStates(element, 'queued');
    drop(element, [randomFile('b'), randomFile('c')]);
    await sleep(0);
    element.uploads[2].move(0);
    await sleep(0);
    element.uploads[1].remove();
    await sleep(0);

    const contents = ['a.txt', 'a.txt,b,c', 'c,a.txt,b', 'c,b'];
    expect(heard).to.deep.equal(contents.flatMap((names) => [`input ${names}`, `change ${names}`]));
    expect([input.form, form.elements.f, entriesOf(form)]).to.deep.equal([form, input, ['f=c', 'f=b']]);
  });

  it('keeps its file, and tells of nothing, when a pick is refused', async () => {
    const { element, input, changes } = await mountField('max-size="3"', '');
    await pick(part(element, 'browse'), { 'a.txt': 'a' });
    await pick(part(element, 'browse'), { 'large.txt': 'large' });
    await eventually(() => part(element, 'rejections'));
    expect([namesIn(input), changes()]).to.deep.equal([['a.txt'], ['a.txt']]);
  });

  for (const [route, give] of Object.entries({
    'a pick': ({ element }) => pick(part(element, 'browse'), { 'a.txt': 'secret' }),
    'a drop': ({ element }) => drop(element, [randomFile('a.txt')]),
    'a script that sets it and fires change': ({ input }) => {
      input.files = fileList(randomFile('a.txt'));
      input.dispatchEvent(new Event('change', { bubbles: true }));
    },
  })) {
    it(`gives out no unprepared file after ${route}`, async () => {
      const mounted = await mountField();
      const { element, form, input, changes } = mounted;
      const letThrough = gatedTransform(element);
      const seenFirst = [];
      element.addEventListener('upload-add', () => seenFirst.push(namesIn(input), entriesOf(form)));
      await give(mounted);
      await untilStates(element, 'preparing');
      expect([seenFirst, namesIn(input), entriesOf(form), changes()]).to.deep.equal([[[], ['f=']], [], ['f='], []]);

      letThrough();
      await eventually(() => expect(changes()).to.deep.equal(['small-a.txt']));
      expect(entriesOf(form)).to.deep.equal(['f=small-a.txt']);
    });
  }

  it('never holds a file whose rules cannot be read', async () => {
    const { element, form, input } = await mountField('image-max="huge"');
    element.addFiles([randomFile()]);
    expect(namesIn(input)).to.deep.equal([]);
    await untilStates(element, 'failed');
    expect([entriesOf(form), element.uploads[0].error.code]).to.deep.equal([['f='], 'config']);
  });

  it('sends a photo without its place when the page calls form.submit() on change', async () => {
    const plain = await (await fetch('/test/fixtures/pictures/plain.jpg')).blob();
    const comment = new Uint8Array([0xff, 0xfe, 0, 8, ...new TextEncoder().encode('secret')]);
    const photo = new File([plain.slice(0, 2), comment, plain.slice(2)], 'a.jpg', { type: 'image/jpeg' });
    const { endpoint, page, find, adopt } = await openForm([{ status: 204, body: '', keepBody: true }], {
      content: uploaderOf('photos', 'strip-metadata').replace('multiple', 'onchange="this.form.submit()"'),
    });
    const chosen = new page.DataTransfer();
    chosen.items.add(adopt(photo));
    find('input').files = chosen.files;
    find('input').dispatchEvent(new page.Event('change', { bubbles: true }));
    await endpoint.untilStates('answered');
    expect((await endpoint.arrivals())[0].body)
      .to.include('filename="a.jpg"')
      .and.not.include('secret');
  });

  it('follows a script that sets, sorts or clears it, and fires nothing', async () => {
    const { element, input, heard } = await mountField();
    const rows = () => element.uploads.map(({ name }) => name);
    input.files = fileList(...randomFiles(2));
    const [first] = element.uploads;
    input.files = fileList(randomFile('new'), input.files[1], input.files[0]);
    expect([rows(), element.uploads[2]]).to.deep.equal([['new', '2.bin', '1.bin'], first]);
    input.value = '';
    await sleep(0);
    expect([rows(), heard]).to.deep.equal([[], []]);
  });

  it('does not loop with a page that puts its own version of the file in on change', async () => {
    const { element, input, changes } = await mountField('', '');
    element.validate = () => sleep(0);
    input.onchange = () => (input.files = fileList(randomFile(`own-${input.files[0].name}`)));
    drop(element, [randomFile('a')]);
    await eventually(() => expect(namesIn(input)).to.deep.equal(['own-a']));
    await sleep(50);
    expect([namesIn(input), changes().length]).to.deep.equal([['own-a'], 1]);
  });

  it('starts empty when the page replaces it, and after a reset', async () => {
    const { element, form, input, heard } = await mountField();
    input.files = fileList(randomFile());
    form.reset();
    expect([element.uploads, namesIn(input)]).to.deep.equal([[], []]);
    input.files = fileList(randomFile());
    input.outerHTML = '<input type="file" name="g">';
    await untilStates(element);
    expect([entriesOf(form), heard]).to.deep.equal([['g='], []]);
  });

  for (const [how, clear] of Object.entries({
    clears: ({ find }) => (find('[type=file]').value = ''),
    resets: ({ find }) => find('form').reset(),
  })) {
    it(`lets a request go on when the page ${how} it meanwhile`, async () => {
      const opened = await openForm([{ hold: 100_000 }]);
      opened.add(randomFile('a.bin', LARGER_THAN_BUFFERS));
      opened.save();
      await opened.endpoint.untilStates('held');
      clear(opened);
      expect(opened.find('[type=file]').files).to.have.length(0);
      await opened.endpoint.release();
      await untilStates(opened.element, 'done');
    });
  }

  it('is not missing for required while a file is being prepared, or exists already', async () => {
    const { element, form, input, submits } = await mountField(`existing='[{"name":"a","value":1}]'`, 'required');
    expect(form.checkValidity()).to.equal(true);
    element.uploads[0].remove();
    expect([input.required, input.validity.valueMissing]).to.deep.equal([true, true]);

    const letThrough = gatedTransform(element);
    element.addFiles([randomFile()]);
    form.requestSubmit();
    await eventually(() => part(element, 'note'));
    letThrough();
    await eventually(() => expect(submits).to.have.length(1));
    expect(input.required).to.equal(true);
  });

  for (const holder of ['input', 'upload-progress']) {
    it(`goes to the form that the ${holder}'s form attribute names`, async () => {
      const markup = '<upload-progress protocol="submit"><input type="file" name="f"></upload-progress>';
      const { element, find } = await mountForm(
        `</form><form id="far"></form>${markup.replace(holder, '$& form="far"')}`,
      );
      element.addFiles([randomFile('a')]);
      expect([entriesOf(find('#far')), element.form]).to.deep.equal([['f=a'], find('#far')]);
    });
  }

  it('leaves its form, and comes back, as the protocol changes', async () => {
    const endpoint = await createEndpoint();
    const { element, form, input } = await mountField(`manual endpoint="${endpoint.url}"`);
    element.addFiles([randomFile('a')]);
    element.protocol = 'form';
    await element.updateComplete;
    expect([input.form, namesIn(input), entriesOf(form)]).to.deep.equal([null, [], []]);
    element.protocol = 'submit';
    await element.updateComplete;
    element.start();
    expect([input.form, namesIn(input), entriesOf(form)]).to.deep.equal([form, ['a'], ['f=a']]);
    Object.assign(element, { protocol: 'form', manual: false });
    await untilStates(element, 'done');
  });

  it('gives every file every caption, and a folder’s files their paths', async () => {
    const { element, form } = await mountField();
    element.addFiles([randomFile('a'), randomFile('b'), folderFile('trip/c')])[1].fields = { caption: 'At sea' };
    expect(entriesOf(form)).to.deep.equal(['caption=', 'f=a', 'caption=At sea', 'f=b', 'caption=', 'f=trip/c']);
  });

  it('has only the new files after a pick, once the page has taken the form’s data on change', async () => {
    const { element, form, input } = await mountField();
    const sent = [];
    input.onchange = () => sent.push(entriesOf(form));
    drop(element, [randomFile('a')]);
    await sleep(0);
    // WebKit's driver adds to the files of an input, where a picker replaces them.
    if (engine === 'webkit') drop(element, [randomFile('b')]);
    else await pick(part(element, 'browse'), { b: 'b' });
    await eventually(() => expect(sent).to.deep.equal([['f=a'], ['f=b']]));
  });

  for (const markup of ['*<b>Too large</b>', '<div>*<b>Too large</b></div>']) {
    it(`is unseen itself, and leaves the rest of ${markup} in sight`, async () => {
      const { find } = await mountForm(
        `<upload-progress protocol="submit">${markup.replace('*', '<input type="file" name="f">')}</upload-progress>`,
      );
      const isSeen = (selector) => find(selector).checkVisibility({ opacityProperty: true });
      expect([
        isSeen('input'),
        isSeen('b'),
        find('upload-progress').shadowRoot.querySelector('.wrapped').ariaHidden,
      ]).to.deep.equal([false, true, null]);
    });
  }

  it('holds a long list at once, and is no reason to warn against leaving', async () => {
    const { element, form, input } = await mountField();
    element.addFiles(randomFiles(300, 1));
    expect([input.files.length, entriesOf(form).length]).to.deep.equal([300, 300]);
    await sleep(0);
    expect(dispatchEvent(new Event('beforeunload', { cancelable: true }))).to.equal(true);
  });
});

for (const attributes of [
  'protocol="submit"',
  'endpoint="/upload" manual',
  'endpoint="/upload" manual variant="gallery"',
]) {
  describe(`labels and focus, with ${attributes}`, () => {
    const mountLabelled = () =>
      mountForm(`<a href="#doc">Go</a><label for="doc">Your CV</label><p id="help">PDF only</p>
        <upload-progress ${attributes}><input type="file" id="doc" name="doc" aria-describedby="help"></upload-progress>
        <input id="next">`);

    it('names and describes the button as the input is, and opens the picker from the label', async () => {
      const { element, find } = await mountLabelled();
      const button = part(element, 'browse');
      expect(button.ariaLabel).to.match(/^Your CV (Choose a file|Add)$/);
      expect(button.ariaDescription).to.equal('PDF only');
      await pick(find('label'), { 'a.txt': 'a' });
      await untilStates(element, 'queued');
    });

    it('gives the focus to the input by focus() or a link, and shows it on the button', async () => {
      const { element, find } = await mountLabelled();
      for (const go of [() => find('#doc').focus(), () => click(find('a'))]) {
        find('#next').focus();
        await go();
        await eventually(() => expect(document.activeElement).to.equal(find('#doc')));
        expect(getComputedStyle(part(element, 'browse')).outlineStyle).to.equal('solid');
      }
      history.replaceState(null, '', location.pathname + location.search);
    });

    it('passes on focus() from an input that nothing can link to', async () => {
      const { element, find } = await mountLabelled();
      const input = find('#doc');
      input.removeAttribute('id');
      await eventually(() => expect(input.checkVisibility()).to.equal(element.protocol === 'submit'));
      input.focus();
      expect(element.matches(':focus-within')).to.equal(true);
    });

    it('has one tab stop, which focus() on the element goes to', async () => {
      const { element, find } = await mountLabelled();
      element.focus();
      expect(element.shadowRoot.activeElement).to.equal(part(element, 'browse'));
      await sendKeys({ press: 'Tab' });
      expect(document.activeElement).to.equal(find('#next'));
    });

    it('opens no picker from the label while the element is disabled', async () => {
      const { element, find } = await mountLabelled();
      element.disabled = true;
      const prevented = [];
      find('form').addEventListener(
        'click',
        (event) => event.target.id === 'doc' && prevented.push(event.defaultPrevented),
      );
      find('label').click();
      expect(prevented).to.deep.equal([true]);
    });
  });
}
