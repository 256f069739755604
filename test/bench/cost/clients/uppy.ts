import Uppy from '@uppy/core';
import '@uppy/core/css/style.min.css';
import Dashboard from '@uppy/dashboard';
import '@uppy/dashboard/css/style.min.css';
import XhrUpload from '@uppy/xhr-upload';
import { offer } from '../page/client.js';

export const uppy = new Uppy().use(Dashboard, { inline: true, target: 'body' }).use(XhrUpload, { endpoint: '/upload' });

offer((files) => {
  uppy.addFiles(files.map((data) => ({ name: data.name, type: data.type, data })));
  return uppy.upload();
});
