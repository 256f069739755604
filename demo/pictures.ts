import 'upload-progress';
import { makeSamplePhotos } from './page/sample-photos.js';

// On the document, so that it also serves a page that the server sends back with errors.
document.addEventListener('click', ({ target }) => {
  if (!(target instanceof Element && target.matches('[data-samples]'))) return;
  void makeSamplePhotos().then((photos) => document.querySelector('upload-progress')?.addFiles(photos));
});
