import Dropzone from 'dropzone';
import 'dropzone/dist/dropzone.css';
import { offer, untilAllDone } from '../page/client.js';

const area = Object.assign(document.createElement('div'), { className: 'dropzone' });
// The default limit of 256 MB would refuse the large file.
const dropzone = new Dropzone(document.body.appendChild(area), { url: '/upload', maxFilesize: 2000 });

offer((files) =>
  untilAllDone(files.length, (done, fail) => {
    dropzone.on('success', done).on('error', (_file, message) => fail(message));
    for (const file of files) dropzone.addFile(file);
  }),
);
