import '../../../../src/index.js';
import { offer, untilAllDone } from '../page/client.js';

document.body.insertAdjacentHTML(
  'beforeend',
  '<upload-progress endpoint="/upload"><input type="file" multiple></upload-progress>',
);
export const element = document.querySelector('upload-progress')!;

offer((files) =>
  untilAllDone(files.length, (done, fail) => {
    element.addEventListener('upload-success', done);
    element.addEventListener('upload-error', ({ detail }) => fail(detail.error));
    element.addFiles(files);
  }),
);
