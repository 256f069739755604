import { executeServerCommand } from '@web/test-runner-commands';
import { expect } from 'chai';
import { openPage } from './frames.js';
import { createEndpoint } from './server.js';
import { eventually } from './wait.js';

/** What a site's layout has, so that every page of it has the element. */
export const SCRIPT = `<script type="module" src="${await executeServerCommand('build-element')}"></script>`;

export const asPage = (body, status = 200) => ({
  status,
  headers: { 'content-type': 'text/html; charset=utf-8' },
  body: `<!doctype html><html lang="en"><head><title>Reply</title>${SCRIPT}</head><body>${body}`,
});

export const uploaderOf = (name = 'photos', attributes = '') =>
  `<upload-progress protocol="submit" ${attributes}><input type="file" name="${name}" multiple></upload-progress>`;

export const formOf = (action, content, attributes = '') =>
  `<form ${attributes} action="${action}" method="post" enctype="multipart/form-data">${content}<button name="do" value="save">Save</button></form>`;

/** A page in a frame, with a form that posts to a scripted endpoint. */
export async function openForm(
  steps,
  { content = `<input name="title">${uploaderOf()}`, attributes = '', before = '', headers } = {},
) {
  const endpoint = await createEndpoint(steps);
  const opened = await openPage(SCRIPT + before + formOf(endpoint.url, content, attributes), headers);
  await opened.upgrade();
  const find = (selector) => opened.page.document.querySelector(selector);
  await Promise.all([...opened.page.document.querySelectorAll('upload-progress')].map((one) => one.updateComplete));
  return {
    ...opened,
    endpoint,
    find,
    add: (...files) => opened.element.addFiles(files.map(opened.adopt)),
    save: () => find('[value=save]').click(),
    untilText: (text) =>
      eventually(() => {
        expect(opened.page.document.body.textContent).to.include(text);
        expect(opened.page.document.readyState).to.equal('complete');
      }),
  };
}
