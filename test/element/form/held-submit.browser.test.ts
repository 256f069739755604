import { expect } from 'chai';
import { mountForm } from '../../support/page/form.js';
import { createEndpoint, eventually, parts, randomFile, untilStates } from '../../support/page/index.js';

/** Holds a submit, lets the page change the form, and gives what then goes. */
async function submitAfter(change) {
  const endpoint = await createEndpoint([{ hold: 'reply', body: 'id' }]);
  const { element, form, find, submits } = await mountForm(
    `<upload-progress name="f" endpoint="${endpoint.url}"></upload-progress><input type="hidden" name="_method" value="put">
     <button name="do" value="publish" formaction="/publish">Publish</button>`,
    { attributes: 'action="/save" method="post"' },
  );
  const actions = [];
  form.addEventListener('submit', ({ submitter }) => actions.push(submitter.getAttribute('formaction')));
  element.addFiles([randomFile()]);
  find('button').click();
  await eventually(() => expect(parts(element, 'note')).to.have.length(1));
  change({ form, button: find('button'), method: find('[name=_method]') });
  await endpoint.release();
  await untilStates(element, 'done');
  await eventually(() => expect(parts(element, 'note')).to.have.length(0));
  return { submits, actions, form };
}

describe('a held submit', () => {
  for (const [what, change] of Object.entries({
    'is rendered anew': ({ button }) => (button.outerHTML = '<button name="do" value="delete">Delete</button>'),
    'is reused for something else': ({ button }) => Object.assign(button, { value: 'delete', formAction: '/delete' }),
    'is disabled': ({ button }) => (button.disabled = true),
    'no longer submits': ({ button }) => (button.type = 'button'),
  })) {
    it(`goes as it was asked for when its button ${what}`, async () => {
      const { submits, actions, form } = await submitAfter(change);
      expect(submits).to.deep.equal([['f=id', '_method=put', 'do=publish']]);
      expect(actions).to.deep.equal(['/publish']);
      expect(form.querySelectorAll('button')).to.have.length(1);
    });
  }

  for (const [what, change] of Object.entries({
    action: ({ form }) => (form.action = '/delete'),
    method: ({ form }) => (form.method = 'get'),
    'method field': ({ method }) => (method.value = 'delete'),
  })) {
    it(`is called off when the form’s ${what} changes`, async () => {
      expect((await submitAfter(change)).submits).to.deep.equal([]);
    });
  }
});
