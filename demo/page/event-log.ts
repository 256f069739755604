import { formatBytes, formatSpeed, type Progress } from 'upload-progress/core';

const MAX_ENTRIES = 200;

const clock = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });

/** Lists an uploader's events, newest first. A run of progress events shares one entry. */
export function logEvents(uploader: HTMLElement, list: HTMLOListElement): void {
  let progressEvents = 0;

  function log(type: string, description: string, label = type): void {
    const entry = document.createElement('li');
    entry.dataset.type = type;
    entry.append(withText('code', label), withText('time', clock.format()), withText('span', description));
    list.prepend(entry);
    if (list.childElementCount > MAX_ENTRIES) list.lastElementChild?.remove();
  }

  uploader.addEventListener('upload-add', ({ type, detail: { upload } }) => log(type, upload.name));
  uploader.addEventListener('upload-reject', ({ type, detail: { file, error } }) =>
    log(type, `${file.name}: ${error.message}`),
  );
  uploader.addEventListener('upload-start', ({ type, detail: { upload } }) => log(type, upload.name));
  uploader.addEventListener('upload-state', ({ type, detail: { upload, previous } }) =>
    log(type, `${upload.name}: ${previous} → ${upload.state}`),
  );
  uploader.addEventListener('upload-success', ({ type, detail: { upload, response } }) =>
    log(type, `${upload.name}: HTTP ${response.status}`),
  );
  uploader.addEventListener('upload-error', ({ type, detail: { upload, error } }) =>
    log(type, `${upload.name}: ${error.message}`),
  );
  uploader.addEventListener('upload-cancel', ({ type, detail: { upload } }) => log(type, upload.name));
  uploader.addEventListener('upload-complete', ({ type, detail: { done, failed, cancelled } }) =>
    log(type, `${done.length} done, ${failed.length} failed, ${cancelled.length} cancelled`),
  );
  uploader.addEventListener('upload-progress', ({ type, detail: { progress } }) => {
    const continuesRun = list.firstElementChild?.getAttribute('data-type') === type;
    if (continuesRun) list.firstElementChild?.remove();
    progressEvents = continuesRun ? progressEvents + 1 : 1;
    log(type, describeProgress(progress), continuesRun ? `${type} ×${progressEvents}` : type);
  });
}

function describeProgress({ percent, loaded, speed }: Progress): string {
  const facts = [formatBytes(loaded)];
  if (percent !== null) facts.unshift(`${Math.floor(percent)}%`);
  if (speed !== null) facts.push(formatSpeed(speed));
  return facts.join(' · ');
}

function withText(tagName: keyof HTMLElementTagNameMap, text: string): HTMLElement {
  return Object.assign(document.createElement(tagName), { textContent: text });
}
