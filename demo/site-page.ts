import 'upload-progress';
import { endBackgroundUploads } from 'upload-progress/background';
import { makeSampleFiles } from './page/sample-files.js';

const ACTIVITY = 'demo activity';

function readActivity(): [time: string, name: string][] {
  return JSON.parse(sessionStorage.getItem(ACTIVITY) ?? '[]') as [string, string][];
}

function showActivity(): void {
  const items = readActivity().map(([time, name]) => {
    const item = document.createElement('li');
    item.append(Object.assign(document.createElement('time'), { textContent: time }), `${name} was uploaded`);
    return item;
  });
  document.querySelector('.activity')?.replaceChildren(...items);
}

// A file that finished between two pages is told of here too, once.
document.addEventListener('upload-success', ({ detail: { upload } }) => {
  sessionStorage.setItem(ACTIVITY, JSON.stringify([[new Date().toLocaleTimeString(), upload.name], ...readActivity()]));
  showActivity();
});

document.querySelector('#samples')?.addEventListener('click', () => {
  document.querySelector('#outlet')?.querySelector('upload-progress')?.addFiles(makeSampleFiles());
});

document.querySelector('#sign-out')?.addEventListener('click', () => {
  sessionStorage.removeItem(ACTIVITY);
  void endBackgroundUploads().then(() => location.assign('./site.html'));
});

showActivity();
