import type { UploadProgress } from '../../../../src/element/upload-progress.js';
import type { Client } from './client.js';
import { offer } from './measure.js';

const ours: Client = (files, { endpoint, attributes }) => {
  const element = document.createElement('upload-progress') as UploadProgress;
  for (const [name, value] of Object.entries({ endpoint, ...attributes })) element.setAttribute(name, value);
  document.body.append(element);

  return {
    upload: () => Promise.all(element.addFiles(files).map((upload) => upload.finished)),
    read() {
      const { percent, speed, eta, stalled } = element.progress;
      const running = element.uploads.flatMap((upload, request) => {
        if (upload.state !== 'sending' && upload.state !== 'waiting') return [];
        const { speed, stalled } = upload.progress;
        return [{ request, speed, stalled }];
      });
      return { percent, speed, eta, stalled, files: running };
    },
  };
};

offer(ours);
