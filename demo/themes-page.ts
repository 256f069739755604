import 'upload-progress';
import { find } from './page/find.js';
import { makeSamplePhotos } from './page/sample-photos.js';

find('#samples', HTMLButtonElement).addEventListener('click', async () => {
  const photos = await makeSamplePhotos();
  for (const uploader of document.querySelectorAll('upload-progress')) uploader.addFiles(photos);
});
