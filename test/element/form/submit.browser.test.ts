import { sendKeys } from '@web/test-runner-commands';
import { expect } from 'chai';
import { click, mountForm, mountMarkup } from '../../support/page/form.js';
import {
  afterTest,
  clickInRow,
  createEndpoint,
  eventually,
  part,
  parts,
  randomFile,
  randomFiles,
  sleep,
  untilStates,
} from '../../support/page/index.js';

// Fixed in place, so that a row that appears cannot move a button away from under a click.
const BUTTONS = `<p style="position: fixed; inset: auto 0 0; z-index: 1">
  <button name="do" value="save">Save</button><button name="do" value="send">Send</button>
  <button name="do" value="draft" formnovalidate>Draft</button></p>`;

const uploader = (endpoint: string, attributes = '', name = 'f') =>
  `<upload-progress name="${name}" endpoint="${endpoint}" retries="0" ${attributes}></upload-progress>`;
const heldEndpoint = (...bodies: string[]) => createEndpoint(bodies.map((body) => ({ hold: 'reply', body })));

/** A held submit goes in a timer that is set a few microtasks after the last upload ends. This outlasts it. */
const afterAnySubmit = () => sleep(0).then(() => sleep(0));

async function expectSubmits(submits: string[][], ...expected: string[][]) {
  await eventually(() => expect(submits).to.have.length.of.at.least(expected.length));
  await afterAnySubmit();
  expect(submits).to.deep.equal(expected);
}

/** A transport that answers without a network: with the file's name, or by failing the names in `failing`. */
const instant = (failing = new Set<string>()) => ({
  async send({ upload: { name } }) {
    if (failing.has(name)) throw new Error('refused');
    return { status: 200, headers: {}, body: name };
  },
});

describe('a submit in mid-upload', () => {
  it('by Enter in a field waits, and then reaches the server once with every value', async () => {
    const [files, action] = await Promise.all([heldEndpoint('one', 'two'), createEndpoint([{ body: 'thanks' }])]);
    const { element, find } = await mountMarkup(
      `<form method="post" enctype="multipart/form-data" action="${action.url}" target="result">
        <input name="title">${uploader(files.url, '', 'first')}${uploader(files.url, '', 'second')}${BUTTONS}
      </form><iframe name="result"></iframe>`,
    );
    element.addFiles([randomFile()]);
    await files.untilStates('held');
    find('[name=second]').addFiles([randomFile()]);
    await files.untilStates('held', 'held');
    find('input').focus();
    await sendKeys({ type: 'Trip' });
    await sendKeys({ press: 'Enter' });
    await sendKeys({ press: 'Enter' });
    await eventually(() => expect(part(element, 'note').textContent).to.include('will be sent'));
    expect(await action.arrivals()).to.deep.equal([]);

    await files.release();
    await eventually(() => expect(find('iframe').contentDocument.body.textContent).to.equal('thanks'));
    const sent = (await action.arrivals()).map(({ fields }) => fields);
    expect(sent).to.deep.equal([{ title: 'Trip', first: 'one', second: 'two', do: 'save' }]);
    expect(parts(element, 'note')).to.deep.equal([]);
  });

  const places = {
    'in a page': {},
    'in a shadow root': { shadow: true },
    'with novalidate': { attributes: 'novalidate' },
  };
  for (const [place, options] of Object.entries(places)) {
    it(`goes once, with the button that was pressed last, ${place}`, async () => {
      const endpoint = await heldEndpoint('id');
      const { element, find, submits } = await mountForm(uploader(endpoint.url, 'required') + BUTTONS, options);
      element.addFiles([randomFile()]);
      await click(find('[value=save]'));
      await click(find('[value=send]'));
      expect(submits).to.deep.equal([]);

      await endpoint.release();
      await expectSubmits(submits, ['f=id', 'do=send']);
    });
  }

  it('is heard by listeners that capture on the document only when it goes, after upload-complete', async () => {
    const heard = [];
    const listener = ({ type }) => heard.push(type);
    for (const type of ['submit', 'upload-complete']) {
      document.addEventListener(type, listener, true);
      afterTest(() => document.removeEventListener(type, listener, true));
    }
    const { element, form, submits } = await mountForm(uploader('/upload', 'value-from="name"'));
    element.addFiles([randomFile('a.bin')]);
    form.requestSubmit();

    await expectSubmits(submits, ['f=a.bin']);
    expect(heard).to.deep.equal(['upload-complete', 'submit']);
  });

  it('waits for the slower of two elements, and starts both under manual', async () => {
    const [slow, quick] = await Promise.all([heldEndpoint('slow'), createEndpoint([{ body: 'quick' }])]);
    const { elements, find, submits } = await mountForm(
      uploader(slow.url, 'manual', 'a') + uploader(quick.url, 'manual', 'b') + BUTTONS,
    );
    for (const element of elements) element.addFiles([randomFile()]);
    find('[value=send]').click();
    await untilStates(elements[1], 'done');
    await expectSubmits(submits);

    await slow.release();
    await expectSubmits(submits, ['a=slow', 'b=quick', 'do=send']);
  });

  it('goes once for two elements that finish in the very task of the click', async () => {
    const { elements, find, submits } = await mountForm(
      uploader('', 'manual', 'a') + uploader('', 'manual', 'b') + BUTTONS,
    );
    for (const element of elements) Object.assign(element, { transport: instant() }).addFiles(randomFiles(1));
    await click(find('[value=send]'));

    await expectSubmits(submits, ['a=1.bin', 'b=1.bin', 'do=send']);
  });

  it('under manual, also starts a file that is added while it waits', async () => {
    const endpoint = await heldEndpoint('one', 'two');
    const { element, form, submits } = await mountForm(uploader(endpoint.url, 'manual'));
    element.addFiles([randomFile()]);
    form.requestSubmit();
    await endpoint.untilStates('held');
    element.addFiles([randomFile()]);
    await endpoint.release();

    await expectSubmits(submits, ['f=one', 'f=two']);
  });

  it('under manual, starts nothing while another field is invalid', async () => {
    const { element, form, submits } = await mountForm(`<input required>${uploader('/upload', 'manual')}`);
    element.addFiles([randomFile()]);
    form.requestSubmit();

    await expectSubmits(submits);
    await untilStates(element, 'queued');
  });

  it('is held when the element has only just joined the form', async () => {
    const { form, submits } = await mountForm('');
    form.innerHTML = uploader('/upload', 'manual value-from="name"');
    const element = form.querySelector('upload-progress');
    element.addFiles([randomFile('a.bin')]);
    form.requestSubmit();

    await expectSubmits(submits, ['f=a.bin']);
  });

  it('goes with its button’s value if that has left the page', async () => {
    const { element, find, submits } = await mountForm(uploader('/upload', 'value-from="name"') + BUTTONS);
    element.addFiles([randomFile('a.bin')]);
    find('[value=send]').click();
    find('[value=send]').remove();

    await expectSubmits(submits, ['f=a.bin', 'do=send']);
  });

  it("does not hold another form's submit", async () => {
    const [{ element }, other] = [await mountForm(uploader('/upload', 'manual')), await mountForm('')];
    element.addFiles([randomFile()]);
    other.form.requestSubmit();

    expect(other.submits).to.deep.equal([[]]);
  });

  const endings = {
    'cancelling what is left': ({ element }) => element.cancel(),
    'a reset': ({ form }) => form.reset(),
    'taking the element off the page': ({ element }) => element.remove(),
  };
  for (const [ending, end] of Object.entries(endings)) {
    it(`is called off by ${ending}`, async () => {
      const endpoint = await createEndpoint([{ body: 'one' }, { hold: 'reply' }, {}]);
      const mounted = await mountForm(uploader(endpoint.url, 'concurrency="1"'));
      const { element, form, submits } = mounted;
      element.addFiles(randomFiles(2));
      form.requestSubmit();
      await endpoint.untilStates('answered', 'held');
      end(mounted);
      await expectSubmits(submits);

      form.append(element);
      await endpoint.release();
      await element.addFiles([randomFile()])[0].finished;
      await expectSubmits(submits);
      expect(parts(element, 'note')).to.deep.equal([]);
    });
  }

  it('still goes when one file is cancelled and another finishes', async () => {
    const { element, form, submits } = await mountForm(uploader('/upload', 'value-from="name"'));
    const [first] = element.addFiles(randomFiles(2));
    form.requestSubmit();
    first.cancel();

    await expectSubmits(submits, ['f=2.bin']);
  });
});

describe('a failed upload', () => {
  const failOnce = () => createEndpoint([{ status: 400 }, { body: 'id' }]);

  for (const attributes of ['', 'novalidate']) {
    it(`blocks a <form ${attributes}> with a message until it is retried`, async () => {
      const { element, form, submits } = await mountForm(uploader((await failOnce()).url), { attributes });
      let reported = 0;
      element.addEventListener('invalid', () => reported++);
      element.addFiles([randomFile('a.bin')]);
      form.requestSubmit();
      await eventually(() => expect(reported).to.equal(1));
      form.requestSubmit();
      expect([submits, reported]).to.deep.equal([[], 2]);
      expect(element.validationMessage).to.equal('a.bin was not uploaded. Retry it or remove it.');

      await clickInRow(element, 'retry');
      await untilStates(element, 'done');
      await expectSubmits(submits);
      form.requestSubmit();
      await expectSubmits(submits, ['f=id']);
    });
  }

  it('stops blocking when it is removed, and never blocks a formnovalidate button', async () => {
    const { element, find, submits } = await mountForm(uploader((await failOnce()).url, 'concurrency="1"') + BUTTONS);
    const [failed] = element.addFiles(randomFiles(2));
    await untilStates(element, 'failed', 'done');
    find('[value=send]').click();
    find('[value=draft]').click();
    failed.remove();
    find('[value=save]').click();

    expect(submits).to.deep.equal([
      ['f=id', 'do=draft'],
      ['f=id', 'do=save'],
    ]);
  });
});

describe('a reply without what value-from names', () => {
  it('blocks the submit with a message that names the attribute', async () => {
    const { element, form, submits } = await mountForm(uploader('/upload', 'value-from="data.id"'));
    element.addFiles([randomFile()]);
    form.requestSubmit();
    await untilStates(element, 'done');

    await expectSubmits(submits);
    expect(element.validationMessage).to.include('"value-from" is "data.id"');
  });
});

describe('a list of 300 files in a form', () => {
  const files = randomFiles(300, 1);
  const values = files.map(({ name }) => `f=${name}`);

  async function mountWithFailure() {
    const mounted = await mountForm(uploader('', 'required'));
    const failing = new Set(['150.bin']);
    mounted.element.transport = instant(failing);
    const uploads = mounted.element.addFiles(files);
    await Promise.allSettled(uploads.map(({ finished }) => finished));
    expect(mounted.element.validationMessage).to.include('150.bin');
    failing.clear();
    return { ...mounted, failed: uploads[149] };
  }

  it('holds a submit straight after a retry, and sends every value in order', async () => {
    const { form, submits, failed } = await mountWithFailure();
    failed.retry();
    form.requestSubmit();

    await expectSubmits(submits, values);
  });

  it('can be submitted straight after the failed file is removed, and is empty straight after a reset', async () => {
    const { form, submits, failed, entries } = await mountWithFailure();
    failed.remove();
    form.requestSubmit();
    expect(submits).to.deep.equal([values.filter((value) => value !== 'f=150.bin')]);

    form.reset();
    expect([entries(), form.checkValidity()]).to.deep.equal([[], false]);
  });

  it('has its values in place when upload-complete fires', async () => {
    const { element, entries } = await mountForm(uploader(''));
    element.transport = instant();
    const seen = new Promise((resolve) => element.addEventListener('upload-complete', () => resolve(entries())));
    element.addFiles(files);

    expect(await seen).to.deep.equal(values);
  });
});
