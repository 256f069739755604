import type { Page, Sender } from './part.js';

const hasNoLibrary = ({ library }: Page) => !library.family;

/** Without `autocomplete`, Back restores the file and fires `change`, which would send the form again. */
const onChange = (method: string) => `onchange="this.form.${method}()" autocomplete="off"`;

const sendWith = (owner: string) => `
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    form.setAttribute('aria-busy', 'true');
    try {
      const response = await ${owner}.fetch(form.action, {
        method: 'POST',
        body: new FormData(form),
        headers: { 'X-Requested-With': 'page' },
      });
      const { status, redirected, url, headers } = response;
      const text = new DOMParser().parseFromString(await response.text(), 'text/html').querySelector('p, body');
      const facts = [status, redirected, new URL(url).pathname, headers.get('content-type')];
      output.textContent = [...facts, (text.querySelector('p') ?? text).textContent].join(' ');
    } finally {
      form.removeAttribute('aria-busy');
    }
  });`;

/** How the form is sent. */
export const SENDERS: Sender[] = [
  { name: 'Save', by: 'save' },
  { name: 'Enter', by: 'enter' },
  {
    name: 'requestSubmit',
    by: 'link',
    afterForm: `<span id="link" onclick="document.forms.note.requestSubmit()">Send</span>`,
  },
  { name: 'formaction', by: 'save', saveAttributes: 'formaction="/drafts/save?from=button" name="do" value="draft"' },
  {
    name: 'submit on change',
    by: 'change',
    inputAttributes: onChange('submit'),
    unseen: true,
    fits: hasNoLibrary,
  },
  { name: 'requestSubmit on change', by: 'change', inputAttributes: onChange('requestSubmit') },
  {
    name: 'controls outside',
    by: 'save',
    outside: true,
    inputAttributes: 'form="note"',
    saveAttributes: 'form="note"',
  },
  {
    name: 'another target',
    by: 'save',
    formAttributes: 'target="result"',
    afterForm: '<iframe name="result"></iframe>',
    unseen: true,
    fits: (page) => hasNoLibrary(page) && page.answer.name === 'flash',
  },
  { name: 'own fetch', by: 'save', formScript: sendWith('window'), fetches: true, unseen: true, fits: hasNoLibrary },
  {
    name: 'element fetch',
    by: 'save',
    formScript: sendWith(`(input.closest('upload-progress') ?? window)`),
    fetches: true,
    fits: hasNoLibrary,
  },
];
