import { create } from 'filepond';
import 'filepond/dist/filepond.min.css';
import { offer, untilAllDone } from '../page/client.js';

const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
const pond = create(document.body.appendChild(input), { server: '/upload' });

offer((files) =>
  untilAllDone(files.length, (done, fail) => {
    pond.on('processfile', (error) => (error ? fail(error) : done()));
    pond.addFiles(files).catch(fail);
  }),
);
