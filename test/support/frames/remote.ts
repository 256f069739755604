// A page on another origin: it uploads each file that its parent posts, and posts back every change of state.
import { TransferQueue } from '../../../src/core.js';

const queue = new TransferQueue({ noUnloadWarning: true });
queue.addEventListener('upload-state', ({ detail }) => parent.postMessage(detail.upload.state, '*'));
addEventListener('message', ({ data }) => {
  queue.configure(data.options);
  queue.addFiles([data.file]);
});
parent.postMessage('ready', '*');
