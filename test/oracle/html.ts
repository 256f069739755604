import { markupOf, type Page } from './parts/part.js';

type Slot = 'head' | 'formAttributes' | 'inputAttributes' | 'saveAttributes' | 'afterForm' | 'endOfBody';

const fill = (page: Page, slot: Slot) =>
  markupOf(page)
    .map((part) => part[slot] ?? '')
    .join(' ');

export function formHtml(page: Page, wrapped: boolean): string {
  const input = `<input type="file" id="files" name="files" ${fill(page, 'inputAttributes')}>`;
  const controls = `
    <div>${wrapped ? `<upload-progress protocol="submit">${input}</upload-progress>` : input}</div>
    <button id="save" ${fill(page, 'saveAttributes')}>Save</button>`;
  const scripts = markupOf(page).flatMap(({ formScript }) => formScript ?? []);

  // Of two attributes with one name the first counts, so a part can set the action.
  return `
    <form id="note" ${fill(page, 'formAttributes')} action="/notes/all/save" method="post" enctype="multipart/form-data">
      <input type="hidden" name="token" value="one&#10;two">
      <input id="title" name="title" value="Café">
      ${page.sender.outside ? '' : controls}
      <input type="checkbox" name="public" checked>
    </form>
    ${page.sender.outside ? controls : ''}
    <div id="output"></div>
    ${fill(page, 'afterForm')}
    <script>{
      const [form, input, save, output] = ['note', 'files', 'save', 'output'].map((id) => document.getElementById(id));
      ${scripts.join('\n')}
    }</script>`;
}

export function pageHtml(page: Page, title: string, content: string, wrapped: boolean): string {
  return `<!doctype html>
    <html lang="en">
    <head>
      <title>${title}</title>
      <link rel="icon" href="data:,">
      <script src="/probe.js"></script>
      ${fill(page, 'head')}
      ${wrapped ? '<script type="module" src="/widget/upload-progress.js"></script>' : ''}
    </head>
    <body>
      <h1>${title}</h1>
      <main>${page.library.frame ? `<turbo-frame id="frame">${content}</turbo-frame>` : content}</main>
      ${fill(page, 'endOfBody')}
    </body>
    </html>`;
}
