import '@vaadin/upload';
import { offer, untilAllDone } from '../page/client.js';

const element = document.body.appendChild(
  Object.assign(document.createElement('vaadin-upload'), { target: '/upload' }),
);

offer((files) =>
  untilAllDone(files.length, (done, fail) => {
    element.addEventListener('upload-success', done);
    element.addEventListener('upload-error', ({ detail }) => fail(detail.file.error));
    // The element has no public method that adds files, so they go in as its picker gives them.
    const input = element.shadowRoot!.querySelector('input[type=file]')!;
    Object.defineProperty(input, 'files', { value: files }).dispatchEvent(new Event('change'));
  }),
);
