import { create, registerPlugin } from 'filepond';
import preview from 'filepond-plugin-image-preview';
import 'filepond-plugin-image-preview/dist/filepond-plugin-image-preview.min.css';
import resize from 'filepond-plugin-image-resize';
import transform from 'filepond-plugin-image-transform';
import 'filepond/dist/filepond.min.css';
import { offer, untilAllDone } from '../page/client.js';

registerPlugin(preview, resize, transform);
const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
const pond = create(document.body.appendChild(input), {
  server: '/upload',
  imageResizeTargetWidth: 2048,
  imageResizeTargetHeight: 2048,
  imageResizeMode: 'contain',
  imageTransformOutputQuality: 80,
});

offer((files) =>
  untilAllDone(files.length, (done, fail) => {
    pond.on('processfile', (error) => (error ? fail(error) : done()));
    pond.addFiles(files).catch(fail);
  }),
);
