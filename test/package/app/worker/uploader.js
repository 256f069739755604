/* global self */
import { TransferQueue } from 'upload-progress/core';

self.onmessage = ({ data: { file, options } }) => {
  const [upload] = new TransferQueue(options).addFiles([file]);
  upload.finished.then(
    () => self.postMessage(upload.state),
    (error) => self.postMessage(error.message),
  );
};
