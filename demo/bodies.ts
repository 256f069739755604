import 'upload-progress';
import { logEvents } from './page/event-log.js';
import { find } from './page/find.js';
import { bufferList, csvStream, jsonObject } from './page/sample-sources.js';

const ENDPOINTS: Record<string, string> = { tus: '/tus', s3: '/s3', chunked: '/chunked/plupload' };
const LIMITS = ['250 kB/s', '500 kB/s', '1 MB/s', '2 MB/s', '4 MB/s', '8 MB/s', ''];

const uploader = document.querySelector('upload-progress');
if (!uploader) throw new Error('The page has no <upload-progress>.');

logEvents(uploader, find('#log', HTMLOListElement));

for (const [id, source] of Object.entries({ stream: csvStream, json: jsonObject, buffers: bufferList })) {
  find(`#add-${id}`, HTMLButtonElement).addEventListener('click', () => uploader.add(source()));
}

uploader.addEventListener('upload-success', ({ detail: { upload } }) => {
  find('#checksum', HTMLElement).textContent = upload.checksum && `Checksum of ${upload.name}: ${upload.checksum}`;
});

const select = (name: string): HTMLSelectElement => find(`select[name=${name}]`, HTMLSelectElement);
const limit = find('#limit', HTMLInputElement);
limit.max = String(LIMITS.length - 1);

const applySettings = (): void => {
  const protocol = select('protocol').value;
  const compress = select('compress');
  compress.disabled = protocol === 'tus' || protocol === 's3';
  const maxSpeed = LIMITS[limit.valueAsNumber];
  limit.ariaValueText = find('#limit-text', HTMLElement).textContent = maxSpeed || 'none';
  const attributes = {
    protocol,
    endpoint: ENDPOINTS[protocol] ?? '/upload',
    // The demo server's count shows a single large request truly. Chunks are confirmed by their replies.
    'progress-endpoint': !ENDPOINTS[protocol] && '/progress',
    compress: !compress.disabled && compress.value,
    checksum: select('checksum').value,
    'max-speed': maxSpeed,
  };
  for (const [name, value] of Object.entries(attributes)) {
    if (value) uploader.setAttribute(name, value);
    else uploader.removeAttribute(name);
  }
};
find('#settings', HTMLFormElement).addEventListener('input', applySettings);
applySettings();
