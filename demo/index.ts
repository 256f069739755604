import 'upload-progress';
import { connectConditions } from './page/conditions-form.js';
import { logEvents } from './page/event-log.js';
import { find } from './page/find.js';
import { makeSampleFiles } from './page/sample-files.js';

const uploader = document.querySelector('upload-progress');
if (!uploader) throw new Error('The page has no <upload-progress>.');

const log = find('#log', HTMLOListElement);
logEvents(uploader, log);
find('#clear-log', HTMLButtonElement).addEventListener('click', () => log.replaceChildren());

find('#samples', HTMLButtonElement).addEventListener('click', () => uploader.addFiles(makeSampleFiles()));

connectConditions(find('#conditions', HTMLFormElement), find('#conditions-error', HTMLElement));

const protocol = find('#protocol', HTMLSelectElement);
protocol.addEventListener('change', () => {
  uploader.setAttribute('protocol', protocol.value);
  find('#protocol-source', HTMLElement).hidden = protocol.value === 'form';
  find('#protocol-source i', HTMLElement).textContent = `"${protocol.value}"`;
});

const askServer = find('#ask-server', HTMLInputElement);
askServer.addEventListener('change', () => {
  if (askServer.checked) uploader.setAttribute('progress-endpoint', '/progress');
  else uploader.removeAttribute('progress-endpoint');
  find('#progress-source', HTMLElement).hidden = !askServer.checked;
});
