export * from './index.js';

// What a Server Component imports never reaches the browser, and the page would only show a plain input.
console.warn(
  'upload-progress: an import on the server does not define the tag in the browser. ' +
    'Render <UploadProgress> from "upload-progress/react", and take helpers from "upload-progress/core".',
);
