import { UploadProgress } from 'upload-progress';
import { find } from './page/find.js';
import { makeSampleFiles } from './page/sample-files.js';

const uploader = find('#attachments', UploadProgress);
find('#samples', HTMLButtonElement).addEventListener('click', () => uploader.addFiles(makeSampleFiles()));
