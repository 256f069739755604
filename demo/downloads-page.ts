import { DownloadProgress } from 'upload-progress/download';
import { find } from './page/find.js';

const downloader = find('download-progress', DownloadProgress);

const maxSpeed = find('#max-speed', HTMLSelectElement);
maxSpeed.addEventListener('change', () => downloader.setAttribute('max-speed', maxSpeed.value));

const saveAs = find('#save-as', HTMLInputElement);
saveAs.disabled = !('showSaveFilePicker' in window);
saveAs.addEventListener('change', () => downloader.toggleAttribute('save-as', saveAs.checked));

const faultError = find('#fault-error', HTMLElement);
for (const button of document.querySelectorAll<HTMLButtonElement>('button[value]')) {
  button.addEventListener('click', async () => {
    const reply = await fetch(button.value, { method: 'POST' }).catch(() => undefined);
    faultError.textContent = reply?.ok ? '' : 'The demo server did not answer. Is “npm start” still running?';
  });
}
