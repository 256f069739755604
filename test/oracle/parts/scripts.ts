import type { Page, Script } from './part.js';

const waitsForSave = ({ sender }: Page) => sender.by !== 'change';

/** What the page with the form does. `count` is the probe's. */
export const SCRIPTS: Script[] = [
  {
    name: 'checks files',
    needsFile: true,
    formScript: `form.addEventListener('submit', (event) => {
      count('submit with ' + input.files.length + ' files');
      if (input.files.length) return;
      event.preventDefault();
      output.textContent = 'Choose a file first.';
    });`,
  },
  {
    name: 'Save waits for change',
    saveAttributes: 'disabled',
    formScript: `form.addEventListener('change', () => (save.disabled = false));`,
    // Events follow the tree, and not the `form` attribute.
    fits: ({ sender }) => !sender.outside,
  },
  { name: 'submit disables Save', formScript: `form.addEventListener('submit', () => (save.disabled = true));` },
  {
    name: 'formdata listener',
    formScript: `form.addEventListener('formdata', ({ formData }) => {
      count('formdata');
      formData.append('sizes', formData.getAll('files').map((file) => file.size).join());
    });`,
  },
  { name: 'required', needsFile: true, inputAttributes: 'required' },
  {
    name: 'shows the name',
    afterForm: '<span id="names"></span>',
    formScript: `input.addEventListener('change', () => {
      document.querySelector('#names').textContent = [...input.files].map((file) => file.name).join(', ');
    });`,
  },
  {
    name: 'rejects a file',
    rejects: true,
    formScript: `input.addEventListener('change', () => {
      const isProgram = [...input.files].some((file) => file.name.endsWith('.exe'));
      output.textContent = isProgram ? 'No programs, please.' : '';
      if (isProgram) input.value = '';
    });`,
    fits: waitsForSave,
  },
  {
    name: 'counters',
    formScript: `for (const [place, element] of Object.entries({ input, form })) {
      for (const type of ['input', 'change', 'submit']) {
        element.addEventListener(type, ({ target, isTrusted }) => {
          count(type + ' of #' + target.id + ' at the ' + place + (isTrusted ? '' : ', not trusted'));
        });
      }
    }`,
  },
  {
    name: 'label',
    afterForm: '<label id="label" for="files">Attachment</label>',
    clicks: '#label',
    // The default is a dialog that nothing would close.
    formScript: `input.addEventListener('click', (event) => {
      event.preventDefault();
      count('click on the input, which has ' + input.labels.length + ' labels');
    });`,
  },
  {
    name: 'posts to its own address',
    formAttributes: 'action=""',
    fits: ({ library }) => library.family !== 'htmx',
  },
];
